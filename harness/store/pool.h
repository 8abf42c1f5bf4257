// Making the runs that a store lacks, each in a process of its own, here or through Slurm.
#ifndef PPN_STORE_POOL_H
#define PPN_STORE_POOL_H

#include "harness/cli/command.h"
#include "harness/store/store.h"

typedef enum PoolMode {
    POOL_RUN,
    POOL_DRY_RUN, // lists the missing runs on stdout
    POOL_SLURM,   // submits them, and a job that then repeats this command with --collect
    POOL_COLLECT, // runs nothing
} PoolMode;

typedef struct PoolOptions {
    PoolMode mode;
    int32_t jobs, threads; // 0: chosen so that their product fits the machine
    bool in_order;         // start the runs as they were added, not the longest first
    bool afresh;           // make the finished runs again too
    bool scratch;          // remove the whole folder after Ctrl-C
    const Arguments *arguments;
} PoolOptions;

// Entries for a command's options.
// clang-format off
#define OPTIONS_POOL                                                                               \
    {"jobs", "N", "runs at once"},                                                                 \
    {"threads", "N", "threads for each run; by default, jobs and threads together fill the cores"}
#define OPTIONS_POOL_BATCH                                                                         \
    {"dry-run", NULL, "list the runs that are still to be made, and stop"},                        \
    {"slurm", NULL, "submit those runs as a Slurm job array, and the report as a dependent job"},  \
    {"sbatch", "OPTION", "pass this to sbatch, as in --sbatch=--time=2:00:00; repeatable"},        \
    {"collect", NULL, "run nothing: use the finished runs, and show the others as missing"}
// clang-format on

ppn_status pool_options_read(PoolOptions *options, const Arguments *arguments, ppn_error *error);

// Checks that every missing run can start, opens the store in `folder`, and acts as the mode says.
// A run that fails is no error: store_summary tells. After Ctrl-C this does not return.
// Close the store afterwards, whatever the status.
ppn_status pool_run(Store *store, const char *folder, RunList *list, const PoolOptions *options,
                    ppn_error *error);

// Whether the command should go on to write its tables: not after --dry-run or --slurm.
static inline bool pool_gives_results(const PoolOptions *options) {
    return options->mode == POOL_RUN || options->mode == POOL_COLLECT;
}

#endif
