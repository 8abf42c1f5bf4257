// Making the runs that a store lacks, each in a process of its own, here or through Slurm.
#ifndef PPN_POOL_POOL_H
#define PPN_POOL_POOL_H

#include "harness/pool/queue.h"
#include "harness/store/store.h"

typedef enum PoolMode {
    POOL_RUN,
    POOL_DRY_RUN, // lists the missing runs on stdout, and their cost on stderr
    POOL_SLURM,   // submits them, and a job that then collects them
    POOL_COLLECT, // runs nothing
} PoolMode;

typedef struct PoolOptions {
    PoolMode mode;
    int32_t jobs, threads; // 0: chosen so that their product fits the machine
    double time_limit;     // for one run, in seconds; 0 for none
    double checkpoint;     // as in RunSettings
    bool in_order;         // start the runs as they were added, not the longest first
    bool afresh;           // make the finished runs again too
    bool scratch;          // remove the whole folder after Ctrl-C
    SlurmOptions slurm;
} PoolOptions;

// Checks that every missing run can start, opens the store in `folder`, and acts as the mode says.
// A run that fails is no error: store_summary tells. After Ctrl-C this does not return.

ppn_status pool_run(Store *store, const char *folder, RunList *list, const PoolOptions *options,
                    ppn_error *error);

// Whether the command should go on to write its tables: not after --dry-run or --slurm.
static inline bool pool_gives_results(const PoolOptions *options) {
    return options->mode == POOL_RUN || options->mode == POOL_COLLECT;
}

#endif
