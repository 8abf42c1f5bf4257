// How a run is made, as apart from what it computes.
#ifndef PPN_RUN_SETTINGS_H
#define PPN_RUN_SETTINGS_H

#include "harness/io/progress.h"
#include "harness/output/output.h"
#include "harness/run/record.h"

enum { RUN_MAX_THREADS = 1024, RUN_CHECKPOINT_SECONDS = 300 };
// With less work than this, a thread spends more time at barriers than it saves.
enum { DOFS_PER_THREAD = 2500 };

// Where a run starts from a state that another has kept.
typedef struct RunOrigin {
    const char *folder; // NULL for a run from the scene's start
    int64_t step;
} RunOrigin;

typedef struct RunSettings {
    int32_t threads; // 0: as many as the scene's size repays, within this job's share of the cores
    int32_t jobs;    // runs at once on this machine
    double time_limit;  // in seconds of wall time; 0 for none
    double checkpoint;  // the wall time between checkpoints, in seconds; 0 for every step
    bool resume;        // go on from a checkpoint in the run's folder, if there is one
    bool limit_anew;    // the time limit leaves out the segments before a resume
    int64_t keep_every; // steps between kept states; 0 keeps none
    RunOrigin origin;
    int64_t step_count; // to solve at most; 0 for all
    Output *output;     // the claim on a user's --out; NULL for a stored run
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

#endif
