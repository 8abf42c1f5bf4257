// Finished runs, one folder each under DIR/runs. A folder appears whole or not at all.
#ifndef PPN_STORE_STORE_H
#define PPN_STORE_STORE_H

#include "harness/io/file.h"
#include "harness/io/table.h"
#include "harness/run/execute.h"

typedef enum StoreAccess {
    STORE_READ,  // creates nothing
    STORE_WRITE, // by the one who has claimed DIR

} StoreAccess;

typedef struct Store {
    Path runs; // absolute, unless a STORE_READ found no such folder
} Store;

// `folder` is DIR.
ppn_status store_open(Store *store, const char *folder, StoreAccess access, ppn_error *error);

// Whether the run is finished, with all of the request's probes as this build has them.
bool store_has(const Store *store, const RunRequest *request);
// The same, unless the run met a time limit that was shorter than this one, or this one is 0.
bool store_is_final(const Store *store, const RunRequest *request, double time_limit);
// Whether the run is finished, but is to be made again for its probes.
bool store_lacks_only_probes(const Store *store, const RunRequest *request);
// The path of a file in a run's folder.
Path store_path(const Store *store, const RunRequest *request, const char *file);

// Sets the cells of the run's summary.csv in the last row of `table`, or its first: the counts and
// times, then `stand_in`, `cpu`, `threads`, `jobs`, `message` and `warnings`. A run without a
// result gets the same columns, with empty counts and the status "crashed", "error" or "missing".
ppn_status store_summary(Table *table, const Store *store, const RunRequest *request,
                         ppn_error *error);

// On stderr, a line for each code and scene among the finished runs (warned.c).
ppn_status store_print_warnings(const Store *store, const RunList *list, ppn_error *error);

// ---- Making runs (work.c). Unfinished ones are in DIR/runs/.work. -------------------------------

// Leaves the request where store_make finds it.
ppn_status store_enqueue(const Store *store, const RunRequest *request, ppn_error *error);
bool store_is_enqueued(const char *runs, const char *name); // until it is finished
// For a run that is enqueued already: adds the probes that its request lacks, if there are any.
ppn_status store_extend_request(bool *extended, const Store *store, const RunRequest *request,
                                ppn_error *error);
// Makes an enqueued run, from its checkpoints if it has any, unless another process has made it.
// Waits while another may be at it. After an interrupt the run stays unfinished, which is no error.
// `runs` is a store's path.
ppn_status store_make(const char *runs, const char *name, RunSettings settings, ppn_error *error);
// The steps that an unfinished run had behind it when an interrupt last stopped it, or 0.
int64_t store_steps_when_stopped(const char *runs, const char *name);
// Makes a run start from nothing; a finished one moves to DIR/runs/.earlier. Refused while it is
// being made.
ppn_status store_forget(const Store *store, const RunRequest *request, ppn_error *error);

#endif
