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

typedef struct Work {
    const WorkPaths *paths;
    const RunRequest *request;
} Work;

static ppn_status write_time_limit(const char *folder, double seconds, ppn_error *error) {
    Path path;
    char text[NUMBER_TEXT_SIZE];
    TRY(path_format(&path, error, "%s/" STORE_TIME_LIMIT, folder));
    number_format(text, seconds);
    return file_write(path.text, text, strlen(text), error);
}

static void dequeue(const WorkPaths *paths) {
    unlink(paths->request.text);
    unlink(paths->lock.text);
}

static ppn_status publish(void *context, const Table *summary, const RunOutcome *outcome,
                          ppn_error *error) {
    (void)summary;
    const Work *work = context;
    const char *partial = work->paths->partial.text, *finished = work->paths->finished.text;
    TRY(write_probe_digests(partial, work->request, error));
    if (strcmp(outcome->status, STATUS_TIME_LIMIT) == 0)
        TRY(write_time_limit(partial, outcome->time_limit, error));
    TRY(path_remove(finished, error));
    TRY(path_rename(partial, finished, error));
    dequeue(work->paths);
    return PPN_OK;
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
    const bool done = !path_exists(paths->request.text) && path_exists(paths->finished.text);
    Work work = {.paths = paths};
    if (!done) TRY(record_read(&work.request, list, paths->request.text, error));
    if (done || store_is_final(store, work.request, settings.time_limit)) {
        dequeue(paths);
        return PPN_OK;
    }
    // What a shorter time limit left must not pass for the result, should this attempt crash.
    const bool outdated = store_has(store, work.request);
    keep_earlier_probes(list, paths);
    if (outdated) TRY(path_remove(paths->finished.text, error));
    TRY(path_remove(paths->partial.text, error));
    return run_execute(work.request, paths->partial.text, settings,
                       (RunConclusion){publish, &work, &(bool){false}}, error);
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
    if (status != PPN_OK) path_remove(paths.partial.text, NULL);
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
