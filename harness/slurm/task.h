// One task of a job array. It makes its runs in turn, each in a process of its own, and puts
// itself back into the queue when its time is nearly up.
#ifndef PPN_SLURM_TASK_H
#define PPN_SLURM_TASK_H

#include "harness/run/execute.h"

// For sbatch: SIGUSR1, a minute or more before the time limit.
#define SLURM_EARLY_SIGNAL "--signal=B:USR1@60"

// `runs` is a store's path, and `nodes` as in nodes.h. The settings' threads are an upper
// limit, unless 0. `failed` tells that a run was left without a result, for good.
ppn_status slurm_task_run(bool *failed, const char *runs, Names names, const char *nodes,
                          RunSettings settings, ppn_error *error);

#endif
