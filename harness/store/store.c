#include "harness/store/store.h"

#include "harness/machine/build_info.h"
#include "harness/paired/paired.h"
#include "harness/run/record.h"
#include "harness/store/layout.h"
#include "scenes/support/text.h"

enum { SMALL_FILE_BYTES = 1 << 20 };

static ppn_status check_version(const char *path, ppn_error *error) {
    Bytes text;
    TRY(text_read(&text, path, SMALL_FILE_BYTES, error));
    const long version = strtol(text.data, NULL, 10);
    free(text.data);
    if (version <= RUN_FORMAT_VERSION) return PPN_OK;
    return FAIL(error, PPN_INVALID,
                "%s: these runs have format_version %ld, but this ppn reads up to %d; use a newer "
                "ppn or another folder",
                path, version, RUN_FORMAT_VERSION);
}

ppn_status store_open(Store *store, const char *folder, StoreAccess access, ppn_error *error) {
    TRY(path_format(&store->runs, error, "%s/runs", folder));
    Path version, path;
    TRY(path_format(&version, error, "%s/.format_version", store->runs.text));
    if (path_exists(version.text)) TRY(check_version(version.text, error));
    if (access == STORE_READ && !path_exists(store->runs.text)) return PPN_OK;
    if (access == STORE_READ) return path_absolute(&store->runs, store->runs.text, error);

    TRY(path_format(&path, error, "%s/" STORE_WORK, store->runs.text));
    TRY(folder_create(path.text, error));
    TRY(atomic_sweep(path.text, "*.json", error));
    TRY(atomic_sweep(store->runs.text, ".format_version", error));
    TRY(path_absolute(&store->runs, store->runs.text, error));
    if (path_exists(version.text)) return PPN_OK;
    char text[16];
    snprintf(text, sizeof text, "%d\n", RUN_FORMAT_VERSION);
    return file_write(version.text, text, strlen(text), error);
}

ppn_status store_path(Path *path, const Store *store, const RunRequest *request, const char *file,
                      ppn_error *error) {
    return path_format(path, error, "%s/%s/%s", store->runs.text, request->name, file);
}

Digest store_probe_digest(const char *probe) {
    Hasher hasher = hasher_start();
    hasher_add_text(&hasher, build_info.probe_digest);
    hasher_add_text(&hasher, probe);
    return hasher_finish(&hasher);
}

static FILE *open_run_file(const char *runs, const char *name, const char *file) {
    Path path;
    if (path_format(&path, NULL, "%s/%s/%s", runs, name, file) != PPN_OK) return NULL;
    return fopen(path.text, "re");
}

// Counts the whole lines of a run's file that start with `start`. It uses no allocation of its own,
// so that short memory cannot make a finished run look unfinished.
static int count_lines(const char *runs, const char *name, const char *file_name,
                       const char *start) {
    FILE *file = open_run_file(runs, name, file_name);
    if (!file) return 0;
    int count = 0;
    for (char line[4096]; fgets(line, sizeof line, file);)
        count += strncmp(line, start, strlen(start)) == 0 && strchr(line, '\n');
    fclose(file);
    return count;
}

// A folder that was copied or cleaned by hand may lack files, and is then made again.
bool store_folder_is_whole(const char *runs, const char *name, bool is_member) {
    static const char *const files[] = {"run.json", "steps.csv", "iterations.csv", "final.vtu"};
    Path path;
    for (size_t i = 0; i < COUNT_OF(files) - is_member; i++)
        if (path_format(&path, NULL, "%s/%s/%s", runs, name, files[i]) != PPN_OK ||
            !path_exists(path.text))
            return false;
    return count_lines(runs, name, "summary.csv", "") >= 2;
}

static bool is_whole(const Store *store, const RunRequest *request) {
    return store_folder_is_whole(store->runs.text, request->name, request->group != NULL);
}

bool store_has(const Store *store, const RunRequest *request) {
    const RunRequest *unit = run_unit(request);
    for (size_t i = 0; i < request->members.count; i++)
        if (!is_whole(store, request->members.items[i])) return false;
    for (size_t i = 0; i < unit->probes.count; i++) {
        const Digest digest = store_probe_digest(unit->probes.items[i]);
        if (count_lines(store->runs.text, unit->name, STORE_PROBES, digest.hex) == 0) return false;
    }
    return is_whole(store, request) && (unit == request || is_whole(store, unit));
}

bool store_lacks_only_probes(const Store *store, const RunRequest *request) {
    return is_whole(store, request) && !store_has(store, request);
}

bool store_is_final(const Store *store, const RunRequest *request, double time_limit) {
    Path incomplete;
    if (!store_has(store, request) ||
        store_path(&incomplete, store, request, PAIRED_INCOMPLETE, NULL) != PPN_OK ||
        path_exists(incomplete.text))
        return false;
    FILE *file = open_run_file(store->runs.text, request->name, STORE_TIME_LIMIT);
    if (!file) return errno == ENOENT;
    char text[NUMBER_TEXT_SIZE];
    double met = 0;
    const bool known = fgets(text, sizeof text, file) && number_parse(&met, text);
    fclose(file);
    return known && time_limit > 0 && time_limit <= met;
}

ppn_status store_summary(Table *table, const Store *store, const RunRequest *request,
                         ppn_error *error) {
    if (store_has(store, request)) {
        Path path;
        Table summary;
        TRY(store_path(&path, store, request, "summary.csv", error));
        TRY(table_read(&summary, path.text, error));
        table_set_from(table, &summary, 0);
        table_free(&summary);
    } else {
        const RunRequest *unit = run_unit(request);
        const RunOutcome outcome = {.status = unit->failure ? unit->failure : "missing",
                                    .message = unit->failure_message
                                                   ? unit->failure_message
                                                   : "this run has not been finished"};
        record_summary(table, request, &outcome);
    }
    return table_check(table, error);
}
