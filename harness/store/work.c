// A run's way into the store: queued, made in a folder of its own under a lock, then renamed.
#include <unistd.h>

#include "harness/run/record.h"
#include "harness/store/layout.h"
#include "harness/store/store.h"

typedef struct WorkPaths {
    Path request, lock, partial, finished;
} WorkPaths;

static ppn_status work_paths(WorkPaths *paths, const char *runs, const char *name,
                             ppn_error *error) {
    TRY(path_format(&paths->request, error, "%s/" STORE_WORK "/%s.json", runs, name));
    TRY(path_format(&paths->lock, error, "%s/" STORE_WORK "/%s.lock", runs, name));
    TRY(path_format(&paths->partial, error, "%s/" STORE_WORK "/%s.partial", runs, name));
    return path_format(&paths->finished, error, "%s/%s", runs, name);
}

ppn_status store_enqueue(const Store *store, const RunRequest *request, ppn_error *error) {
    WorkPaths paths;
    TRY(work_paths(&paths, store->runs.text, request->name, error));
    return record_write(paths.request.text, request, NULL, error);
}

static ppn_status write_probe_digests(const char *folder, const RunRequest *request,
                                      ppn_error *error) {
    if (request->probes.count == 0) return PPN_OK;
    Path path;
    TRY(path_format(&path, error, "%s/" STORE_PROBES, folder));
    AtomicFile file;
    TRY(atomic_open(&file, path.text, error));
    for (size_t i = 0; i < request->probes.count; i++)
        fprintf(file.stream, "%s\n", store_probe_digest(request->probes.items[i]).hex);
    return atomic_commit(&file, error);
}

static ppn_status make_and_publish(const WorkPaths *paths, const RunRequest *request,
                                   RunSettings settings, ppn_error *error) {
    TRY(path_remove(paths->partial.text, error));
    Table summary = {0};
    const ppn_status status = run_execute(&summary, request, paths->partial.text, settings, error);
    table_free(&summary);
    TRY(status);
    TRY(write_probe_digests(paths->partial.text, request, error));
    TRY(path_remove(paths->finished.text, error));
    return path_rename(paths->partial.text, paths->finished.text, error);
}

// A run that is made again for a new probe keeps its earlier ones, so that two experiments do not
// take turns at making it.
static void keep_earlier_probes(RunList *list, const WorkPaths *paths) {
    Path record;
    const RunRequest *same; // the list merges the probes of equal runs
    if (path_format(&record, NULL, "%s/run.json", paths->finished.text) == PPN_OK)
        record_read(&same, list, record.text, NULL);
}

static ppn_status make_locked(RunList *list, const Store *store, const WorkPaths *paths,
                              RunSettings settings, ppn_error *error) {
    // The process that had the lock before may have finished this run.
    if (!path_exists(paths->request.text) && path_exists(paths->finished.text)) return PPN_OK;
    const RunRequest *request;
    TRY(record_read(&request, list, paths->request.text, error));
    if (!store_has(store, request)) {
        keep_earlier_probes(list, paths);
        TRY(make_and_publish(paths, request, settings, error));
    }
    unlink(paths->request.text);
    return PPN_OK;
}

ppn_status store_make(const char *runs, const char *name, RunSettings settings, ppn_error *error) {
    if (strchr(name, '/')) return FAIL(error, PPN_INVALID, "'%s' is not the name of a run", name);
    Store store = {0};
    WorkPaths paths;
    TRY(path_format(&store.runs, error, "%s", runs));
    TRY(work_paths(&paths, runs, name, error));
    int lock;
    TRY(store_lock(&lock, paths.lock.text, true, error));
    RunList list = {0};
    const ppn_status status = make_locked(&list, &store, &paths, settings, error);
    run_list_free(&list);
    if (status == PPN_OK)
        unlink(paths.lock.text);
    else
        path_remove(paths.partial.text, NULL);
    close(lock);
    return status;
}

void store_sweep(const Store *store) {
    Path work;
    Strings names = {0};
    if (path_format(&work, NULL, "%s/" STORE_WORK, store->runs.text) == PPN_OK)
        folder_list(&names, work.text, NULL);
    for (size_t i = 0; i < names.count; i++) {
        char *dot = strrchr(names.items[i], '.');
        if (!dot || strcmp(dot, ".partial") != 0) continue;
        *dot = '\0';
        WorkPaths paths;
        int lock = -1;
        if (work_paths(&paths, store->runs.text, names.items[i], NULL) == PPN_OK)
            store_lock(&lock, paths.lock.text, false, NULL);
        if (lock < 0) continue;
        path_remove(paths.partial.text, NULL);
        close(lock);
    }
    strings_free(&names);
}
