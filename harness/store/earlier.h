// The finished runs that other builds have left in a store.
#ifndef PPN_STORE_EARLIER_H
#define PPN_STORE_EARLIER_H

#include "harness/machine/build.h"
#include "harness/store/store.h"

typedef struct EarlierRun {
    char name[sizeof((RunRequest){0}.name)];
    char build[BUILD_NAME_LENGTH + 1];
    struct json_t *record; // private: its run.json
} EarlierRun;

typedef ARRAY(EarlierRun) EarlierRuns;

// Passes over damaged folders. Free the runs whatever the status.
ppn_status earlier_runs_read(EarlierRuns *runs, const Store *store, ppn_error *error);
void earlier_runs_free(EarlierRuns *runs);

typedef struct EarlierQuery {
    const RunRequest *request;
    const char *known;      // the name of a run that wins if it fits, whatever it recorded; or ""
    bool names_step_filter; // the request does not leave that to the build's default
} EarlierQuery;

// The latest run that differs from the request in nothing but the build, and has its probes; or
// NULL.
ppn_status earlier_runs_find(const EarlierRun **found, const EarlierRuns *runs, EarlierQuery query,
                             ppn_error *error);

// Whether that build gives the request this name. Always false for the builds of release 1.0.
bool run_has_name_under(const RunRequest *request, const char *build, const char *name);

// Sets the cells of the run's summary.csv in the last row.
ppn_status earlier_run_summary(Table *table, const Store *store, const EarlierRun *run,
                               ppn_error *error);
// A text under `build` or its `libraries` in run.json, or "".
const char *earlier_run_build_text(const EarlierRun *run, const char *key);

#endif
