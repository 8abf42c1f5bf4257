// A run's way into the store: queued, made in a folder of its own under a lease, then renamed.
#include <unistd.h>

#include "harness/io/interrupt.h"
#include "harness/paired/paired.h"
#include "harness/run/record.h"
#include "harness/store/layout.h"
#include "harness/store/lease.h"
#include "harness/store/store.h"

enum { WAIT_MICROSECONDS = 250000 };

typedef struct WorkPaths {
    Path request, lease, partial, finished, earlier;
} WorkPaths;

typedef struct Work {
    Store store;
    WorkPaths paths;
    Lease lease;
    RunList list;
    const RunRequest *request;
} Work;

static WorkPaths work_paths(const char *runs, const char *name) {
    return (WorkPaths){.request = path_of("%s/" STORE_WORK "/%s.json", runs, name),
                       .lease = path_of("%s/" STORE_WORK "/%s.lease", runs, name),
                       .partial = path_of("%s/" STORE_WORK "/%s.partial", runs, name),
                       .finished = path_of("%s/%s", runs, name),
                       .earlier = path_of("%s/" STORE_EARLIER "/%s", runs, name)};
}

static ppn_status set_aside(const WorkPaths *paths, ppn_error *error) {
    if (!path_exists(paths->finished.text)) return PPN_OK;
    TRY(path_remove(paths->earlier.text, error));
    TRY(folder_create_for(paths->earlier.text, error));
    return path_rename(paths->finished.text, paths->earlier.text, error);
}

// ---- Requests -----------------------------------------------------------------------------------

ppn_status store_enqueue(const Store *store, const RunRequest *request, ppn_error *error) {
    const WorkPaths paths = work_paths(store->runs.text, request->name);
    return record_write(paths.request.text, request, NULL, error);
}

bool store_is_enqueued(const char *runs, const char *name) {
    return path_exists(work_paths(runs, name).request.text);
}

ppn_status store_extend_request(bool *extended, const Store *store, const RunRequest *request,
                                ppn_error *error) {
    const WorkPaths paths = work_paths(store->runs.text, request->name);
    SCOPED(stored_order_free) StoredOrder queued = {0};
    *extended = record_read_order(&queued, paths.request.text, NULL) !=
                PPN_OK; // its worker has just removed it
    for (size_t i = 0; i < request->probes.count; i++)
        *extended |= strings_add_new(&queued.probes, request->probes.items[i]);
    RunRequest both = *request;
    both.probes = queued.probes;
    return *extended ? store_enqueue(store, &both, error) : PPN_OK;
}

// A request that was extended meanwhile stays, for the worker that was sent with it.
static void dequeue(const Work *work) {
    SCOPED(stored_order_free) StoredOrder queued = {0};
    if (record_read_order(&queued, work->paths.request.text, NULL) == PPN_OK &&
        strings_include(&work->request->probes, &queued.probes))
        unlink(work->paths.request.text);
}

// ---- The end of an attempt ----------------------------------------------------------------------

static ppn_status write_probe_digests(const char *folder, const RunRequest *request,
                                      ppn_error *error) {
    if (request->probes.count == 0) return PPN_OK;
    AtomicFile file;
    TRY(atomic_open(&file, path_of("%s/" STORE_PROBES, folder).text, error));
    for (size_t i = 0; i < request->probes.count; i++)
        fprintf(file.stream, "%s\n", store_probe_digest(request->probes.items[i]).hex);
    return atomic_commit(&file, error);
}

static ppn_status write_number(const char *folder, const char *name, double value,
                               ppn_error *error) {
    const Text number = number_text(value);
    return file_write(path_of("%s/%s", folder, name).text, number.text, strlen(number.text), error);
}

static ppn_status conclude(void *context, const Table *summary, const RunOutcome *outcome,
                           ppn_error *error) {
    (void)summary;
    Work *work = context;
    const char *partial = work->paths.partial.text, *finished = work->paths.finished.text;
    TRY(lease_confirm(&work->lease, error));
    if (strcmp(outcome->status, ppn_stop_name(PPN_CANCELLED)) == 0 && interrupt_pending())
        return write_number(partial, STORE_STOPPED, (double)outcome->steps, error);
    TRY(path_remove(path_of("%s/" STORE_STOPPED, partial).text, error));
    TRY(write_probe_digests(partial, work->request, error));
    TRY(strcmp(outcome->status, STATUS_TIME_LIMIT) == 0
            ? write_number(partial, STORE_TIME_LIMIT, outcome->time_limit, error)
            : path_remove(path_of("%s/" STORE_TIME_LIMIT, partial).text, error));
    TRY(set_aside(&work->paths, error));
    TRY(path_rename(partial, finished, error));
    dequeue(work);
    lease_release(&work->lease); // here, since the process may end without coming back
    return PPN_OK;
}

int64_t store_steps_when_stopped(const char *runs, const char *name) {
    const WorkPaths paths = work_paths(runs, name);
    const double steps = file_number(path_of("%s/" STORE_STOPPED, paths.partial.text).text);
    return steps > 0 && steps < 0x1p53 ? (int64_t)steps : 0;
}

// ---- Making a run -------------------------------------------------------------------------------

// In doubt it has, so that nothing is removed.
static bool has_checkpoints(const Path *folder) {
    bool exist;
    return checkpoints_exist(&exist, folder->text, NULL) != PPN_OK || exist;
}

// A run that is made again for a new probe keeps its earlier ones, so that two experiments do not
// take turns at making it.
static void keep_earlier_probes(RunList *list, const Path *folder) {
    const RunRequest *same; // the list merges the probes of equal runs
    record_read(&same, list, path_of("%s/run.json", folder->text).text, NULL);
}

// Leaves in the unfinished run's folder either checkpoints to go on from, or nothing.
static ppn_status prepare_folder(Work *work, ppn_error *error) {
    const WorkPaths *paths = &work->paths;
    const bool outdated = store_has(&work->store, work->request);
    const bool begun = has_checkpoints(&paths->partial);
    keep_earlier_probes(&work->list, &paths->finished);
    if (begun)
        keep_earlier_probes(&work->list, &paths->partial);
    else
        TRY(path_remove(paths->partial.text, error));
    if (!outdated) return PPN_OK;
    // What a shorter time limit left must not pass for the result, should this attempt crash.
    if (begun || !has_checkpoints(&paths->finished)) return set_aside(paths, error);
    return path_rename(paths->finished.text, paths->partial.text, error);
}

static ppn_status make_leased(Work *work, RunSettings settings, ppn_error *error) {
    const WorkPaths *paths = &work->paths;
    // The process that had the lease before may have finished this run.
    if (!path_exists(paths->request.text) && path_exists(paths->finished.text)) return PPN_OK;
    TRY(record_read(&work->request, &work->list, paths->request.text, error));
    if (store_is_final(&work->store, work->request, settings.time_limit)) {
        dequeue(work);
        return PPN_OK;
    }
    TRY(prepare_folder(work, error));
    const ppn_status status = (work->request->members.count ? paired_execute : run_execute)(
        work->request, paths->partial.text, settings,
        (RunConclusion){conclude, work, &(bool){false}}, error);
    // On a full disk, this makes room.
    if (status != PPN_OK && !has_checkpoints(&paths->partial) &&
        lease_confirm(&work->lease, NULL) == PPN_OK)
        path_remove(paths->partial.text, NULL);
    return status;
}

// Gives up when an interrupt is pending.
static ppn_status wait_for_lease(Work *work, Progress *progress, ppn_error *error) {
    for (bool told = false; !interrupt_pending(); told = true) {
        TRY(lease_try(&work->lease, work->paths.lease.text, error));
        if (work->lease.held) break;
        const char *holder = work->lease.holder.name;
        if (!told) progress_note(progress, "waiting for %s, which is making this run", holder);
        progress_update(progress, 0, "waiting for %s", holder);
        usleep(WAIT_MICROSECONDS);
    }
    return PPN_OK;
}

ppn_status store_make(const char *runs, const char *name, RunSettings settings, ppn_error *error) {
    if (strchr(name, '/')) return FAIL(error, PPN_INVALID, "'%s' is not the name of a run", name);
    Work work = {.store.runs = path_of("%s", runs), .paths = work_paths(runs, name)};
    TRY(wait_for_lease(&work, settings.progress, error));
    const ppn_status status = work.lease.held ? make_leased(&work, settings, error) : PPN_OK;
    lease_release(&work.lease);
    run_list_free(&work.list);
    return status;
}

ppn_status store_forget(const Store *store, const RunRequest *request, ppn_error *error) {
    const WorkPaths paths = work_paths(store->runs.text, request->name);
    if (!path_exists(paths.partial.text) && !path_exists(paths.finished.text)) return PPN_OK;
    SCOPED(lease_release) Lease lease = {0};
    TRY(lease_try(&lease, paths.lease.text, error));
    if (!lease.held)
        return FAIL(error, PPN_INVALID, "%s is making %s; wait for it, or choose another --out",
                    lease.holder.name, paths.finished.text);
    TRY(path_remove(paths.partial.text, error));
    return set_aside(&paths, error);
}
