// The two ways in which the pool has its missing runs made.
#ifndef PPN_POOL_QUEUE_H
#define PPN_POOL_QUEUE_H

#include "harness/store/store.h"

typedef ARRAY(RunRequest *) Queue;

typedef struct SlurmOptions {
    Names sbatch_options;    // the user's own
    Names collect_arguments; // for this program, in the job that waits for the runs
    Output *output;          // is released for that job, which sbatch may wait for
} SlurmOptions;

// Stops early when an interrupt is pending, once the workers have saved; in a `scratch` store, at
// once.
void queue_run_here(const Queue *queue, const Store *store, RunSettings settings, bool scratch);
// With 0 jobs, Slurm decides how many run at once.
ppn_status queue_submit_to_slurm(const Queue *queue, const Store *store, RunSettings settings,
                                 SlurmOptions options, ppn_error *error);

#endif
