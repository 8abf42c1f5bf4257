// Making one run in this process.
#ifndef PPN_RUN_EXECUTE_H
#define PPN_RUN_EXECUTE_H

#include "harness/io/progress.h"
#include "harness/run/record.h"

enum { RUN_MAX_THREADS = 1024, RUN_CHECKPOINT_SECONDS = 300 };

// In the folder of an unfinished run: its checkpoints.
#define RUN_CHECKPOINTS "checkpoints"

typedef struct RunSettings {
    int32_t threads; // 0: as many as the scene's size repays, within this job's share of the cores
    int32_t jobs;    // runs at once on this machine
    double time_limit; // in seconds of wall time; 0 for none
    double checkpoint; // the wall time between checkpoints, in seconds; 0 for every step
    bool resume;       // go on from a checkpoint in the run's folder, if there is one
    Progress *progress;
} RunSettings;

// All that the caller still has to do with a run. If the solver does not come back at the time
// limit, `conclude` is called from another thread, and the process then exits as `*failed` says.
typedef struct RunConclusion {
    ppn_status (*conclude)(void *context, const Table *summary, const RunOutcome *outcome,
                           ppn_error *error);
    void *context;
    const bool *failed;
} RunConclusion;

// Writes the run's files into `folder` unless that is NULL, and concludes. Nothing is written
// unless the scene is valid, and summary.csv comes last. An interrupt that was caught ends the run
// as "cancelled".
ppn_status run_execute(const RunRequest *request, const char *folder, RunSettings settings,
                       RunConclusion conclusion, ppn_error *error);

// Builds the scene and its simulation, and drops them: whatever would refuse the run does so now.
// It calls no plugin.
ppn_status run_check(const RunRequest *request, ppn_error *error);

bool run_converged(const Table *summary, size_t row);

#endif
