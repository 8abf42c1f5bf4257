// The two ways in which the pool has its missing runs made.
#ifndef PPN_STORE_QUEUE_H
#define PPN_STORE_QUEUE_H

#include "harness/store/pool.h"

typedef ARRAY(RunRequest *) Queue;

// Stops early when an interrupt is pending.
ppn_status queue_run_here(const Queue *queue, const Store *store, int32_t jobs, int32_t threads,
                          ppn_error *error);
ppn_status queue_submit_to_slurm(const Queue *queue, const Store *store, const PoolOptions *options,
                                 ppn_error *error);

#endif
