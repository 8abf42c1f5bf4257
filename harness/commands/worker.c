// ppn worker: the process that makes one queued run, for the pool or as a Slurm task.
#include <signal.h>

#include "harness/commands/commands.h"
#include "harness/io/interrupt.h"
#include "harness/slurm/task.h"
#include "harness/store/store.h"

static ppn_status work(bool *failed, const Arguments *arguments, ppn_error *error) {
    *failed = false; // a run that does not converge is a result too
    Progress progress = progress_start();
    if (arguments_flag(arguments, "pool")) progress.style = PROGRESS_FOR_POOL;
    RunSettings settings = {
        .jobs = 1, .checkpoint = RUN_CHECKPOINT_SECONDS, .resume = true, .progress = &progress};
    TRY(arguments_integer(&settings.threads, arguments, "threads", 0, RUN_MAX_THREADS, error));
    TRY(arguments_integer(&settings.jobs, arguments, "jobs", 1, INT32_MAX, error));
    TRY(arguments_number(&settings.time_limit, arguments, "time-limit", RANGE_UP_TO(1e9), error));
    TRY(arguments_number(&settings.checkpoint, arguments, "checkpoint", RANGE_CLOSED(0, 1e9),
                         error));
    const Names operands = arguments_operands(arguments);
    const char *runs = names_at(operands, 0), *nodes = arguments_text(arguments, "task", NULL);
    if (nodes)
        return slurm_task_run(failed, runs,
                              NAMES(arguments->operands.items + 1, operands.count - 1), nodes,
                              settings, error);
    if (operands.count > 2) return FAIL(error, PPN_INVALID, "several runs need --task");
    signal(SIGUSR1, SIG_IGN); // Slurm's early signal is for the task, which passes it on as SIGTERM
    interrupt_catch(true);
    TRY(store_make(runs, names_at(operands, 1), settings, error));
    interrupt_release();
    return PPN_OK;
}

const Command worker_command = {
    .name = "worker",
    .operands = "DIR/runs NAME...",
    .min_operands = 2,
    .max_operands = SIZE_MAX,
    .summary = "Make one queued run; the other commands and Slurm jobs call this",
    .options = (const Option[]){{"threads", "N", "0 chooses by the scene's size"},
                                {"jobs", "N", "how many workers share this machine"},
                                OPTION_TIME_LIMIT,
                                OPTION_CHECKPOINT,
                                {"pool", NULL, "report progress to the calling ppn"},
                                {"task", "DIR",
                                 "be a task of a Slurm job array, which keeps its notes in DIR"},
                                {0}},
    .run = work,
};
