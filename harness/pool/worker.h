// Starting `ppn worker`, the process that makes one queued run.
#ifndef PPN_POOL_WORKER_H
#define PPN_POOL_WORKER_H

#include "harness/io/process.h"
#include "harness/run/settings.h"

// Adds the options that hand these settings to a worker.
void worker_add_options(Strings *words, RunSettings settings);
// `runs` is a store's path. A `pooled` worker reports its progress as PROGRESS_FOR_POOL.
ppn_status worker_start(Process *worker, const char *runs, const char *name, RunSettings settings,
                        bool pooled, ppn_error *error);

#endif
