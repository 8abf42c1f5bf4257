// The options that say how a command's runs are made.
#ifndef PPN_CLI_POOL_OPTIONS_H
#define PPN_CLI_POOL_OPTIONS_H

#include "harness/cli/command.h"
#include "harness/pool/pool.h"

// Entries for a command's options.
// clang-format off
#define OPTIONS_POOL                                                                               \
    {"jobs", "N", "runs at once"},                                                                 \
    {"threads", "N", "threads for each run; by default, jobs and threads together fill the cores"}, \
    OPTION_TIME_LIMIT
#define OPTIONS_POOL_BATCH                                                                         \
    {"dry-run", NULL, "list the runs that are still to be made and their cost, and stop"},                        \
    {"slurm", NULL, "submit those runs as a Slurm job array, and the report as a dependent job"},  \
    {"sbatch", "OPTION", "pass this to sbatch, as in --sbatch=--time=2:00:00; repeatable"},        \
    {"collect", NULL, "run nothing: use the finished runs, and show the others as missing"}
// clang-format on

ppn_status pool_options_read(PoolOptions *options, const Arguments *arguments, ppn_error *error);

#endif
