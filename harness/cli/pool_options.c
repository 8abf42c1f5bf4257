#include "harness/cli/pool_options.h"

#include "harness/io/process.h"
#include "harness/slurm/sbatch_options.h"

enum { MAX_JOBS = 4096 };

ppn_status pool_options_read(PoolOptions *options, const Arguments *arguments, ppn_error *error) {
    *options = (PoolOptions){.checkpoint = RUN_CHECKPOINT_SECONDS,
                             .slurm.sbatch_options = arguments_list(arguments, "sbatch")};
    TRY(arguments_integer(&options->jobs, arguments, "jobs", 1, MAX_JOBS, error));
    TRY(arguments_integer(&options->threads, arguments, "threads", 1, RUN_MAX_THREADS, error));
    TRY(arguments_number(&options->time_limit, arguments, "time-limit", RANGE_UP_TO(1e9), error));
    TRY(arguments_number(&options->checkpoint, arguments, "checkpoint", RANGE_CLOSED(0, 1e9),
                         error));
    const bool slurm = arguments_flag(arguments, "slurm");
    const bool collect = arguments_flag(arguments, "collect");
    if (slurm && collect)
        return FAIL(error, PPN_INVALID, "--slurm and --collect exclude each other");
    if (!slurm && arguments_flag(arguments, "sbatch"))
        return FAIL(error, PPN_INVALID, "--sbatch needs --slurm");
    options->mode = arguments_flag(arguments, "dry-run") ? POOL_DRY_RUN
                    : slurm                              ? POOL_SLURM
                    : collect                            ? POOL_COLLECT
                                                         : POOL_RUN;
    if (options->mode == POOL_SLURM && !process_available("sbatch"))
        return FAIL(error, PPN_INVALID, "--slurm needs sbatch on PATH (the package slurm-client)");
    // Here too, so that a bad one is refused before the scenes are built.
    SCOPED(sbatch_options_free) SbatchOptions sbatch = {0};
    return sbatch_options_read(&sbatch, options->slurm.sbatch_options, error);
}
