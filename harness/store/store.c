#include "harness/store/store.h"

#include "harness/machine/build_info.h"
#include "harness/paired/paired.h"
#include "harness/run/record.h"
#include "harness/store/layout.h"

static ppn_status check_version(const char *path, ppn_error *error) {
    const double version = file_number(path);
    if (!(version > RUN_FORMAT_VERSION)) return PPN_OK;
    return FAIL(error, PPN_INVALID,
                "%s: these runs have format_version %g, but this ppn reads up to %d; use a newer "
                "ppn or another folder",
                path, version, RUN_FORMAT_VERSION);
}

ppn_status store_open(Store *store, const char *folder, StoreAccess access, ppn_error *error) {
    store->runs = path_of("%s/runs", folder);
    const Path version = path_of("%s/.format_version", store->runs.text);
    TRY(check_version(version.text, error));
    if (access == STORE_READ && !path_exists(store->runs.text)) return PPN_OK;
    if (access == STORE_READ) return path_absolute(&store->runs, store->runs.text, error);

    const Path path = path_of("%s/" STORE_WORK, store->runs.text);
    TRY(folder_create(path.text, error));
    TRY(atomic_sweep(path.text, "*.json", error));
    TRY(atomic_sweep(store->runs.text, ".format_version", error));
    TRY(path_absolute(&store->runs, store->runs.text, error));
    if (path_exists(version.text)) return PPN_OK;
    const Text text = text_of("%d\n", RUN_FORMAT_VERSION);
    return file_write(version.text, text.text, strlen(text.text), error);
}

Path store_path(const Store *store, const RunRequest *request, const char *file) {
    return path_of("%s/%s/%s", store->runs.text, request->name, file);
}

Digest store_probe_digest(const char *probe) {
    Hasher hasher = hasher_start();
    hasher_add_text(&hasher, build_info.probe_digest);
    hasher_add_text(&hasher, probe);
    return hasher_finish(&hasher);
}

// Counts the whole lines of a run's file that start with `start`.
static int count_lines(const char *runs, const char *name, const char *file_name,
                       const char *start) {
    SCOPED(stream_close) FILE *file = fopen(path_of("%s/%s/%s", runs, name, file_name).text, "re");

    int count = 0;
    for (char line[4096]; file && fgets(line, sizeof line, file);)
        count += strncmp(line, start, strlen(start)) == 0 && strchr(line, '\n');

    return count;
}

// A folder that was copied or cleaned by hand may lack files, and is then made again.
bool store_folder_is_whole(const char *runs, const char *name, bool is_member) {
    static const char *const files[] = {"run.json", "steps.csv", "iterations.csv", "final.vtu"};
    for (size_t i = 0; i < COUNT_OF(files) - is_member; i++)
        if (!path_exists(path_of("%s/%s/%s", runs, name, files[i]).text)) return false;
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
    if (!store_has(store, request) ||
        path_exists(store_path(store, request, PAIRED_INCOMPLETE).text))
        return false;
    const Path met = store_path(store, request, STORE_TIME_LIMIT);
    return !path_exists(met.text) || (time_limit > 0 && time_limit <= file_number(met.text));
}

ppn_status store_summary(Table *table, const Store *store, const RunRequest *request,
                         ppn_error *error) {
    if (table->rows.count == 0) table_add_row(table);
    if (store_has(store, request)) {
        SCOPED(table_free) Table summary = {0};
        TRY(table_read(&summary, store_path(store, request, "summary.csv").text, error));
        table_set_from(table, &summary, 0);

    } else {
        const RunRequest *unit = run_unit(request);
        const RunOutcome outcome = {.status = unit->failure ? unit->failure : "missing",
                                    .message = unit->failure_message
                                                   ? unit->failure_message
                                                   : "this run has not been finished"};
        record_summary(table, request, &outcome);
    }
    return PPN_OK;
}
