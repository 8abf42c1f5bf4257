#include "harness/slurm/task.h"

#include <inttypes.h>
#include <poll.h>
#include <signal.h>

#include "harness/io/interrupt.h"
#include "harness/machine/machine.h"
#include "harness/pool/worker.h"
#include "harness/slurm/client.h"
#include "harness/slurm/nodes.h"
#include "harness/store/store.h"

enum {
    POLL_MILLISECONDS = 100,
    SAVING_SECONDS = 45, // of the early signal's minute; the rest is for requeueing
    MAX_REQUEUES_FOR_ONE_REASON = 2,
};

typedef struct Task {
    const char *runs, *nodes;
    const char *array;
    char job[64]; // "ARRAY_TASK": one task's own number is the array's, and would name them all
    RunSettings settings;
    bool failed;
    bool stopped; // by the early signal
} Task;

static volatile sig_atomic_t time_is_short;

static void note_early_signal(int signal_number) {
    (void)signal_number;
    time_is_short = true;
}

// ---- Requeueing ---------------------------------------------------------------------------------

// Gives how often the task has had this reason before.
static ppn_status note_reason(int *repeats, const Task *task, const char *reason,
                              ppn_error *error) {
    const Path path = path_of("%s/requeued-%s", task->nodes, task->job);
    FILE *file = fopen(path.text, "a+e");
    if (!file) return FAIL_ERRNO(error, "write", path.text);
    *repeats = 0;
    for (char line[256]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        *repeats += strcmp(line, reason) == 0;
    }
    fprintf(file, "%s\n", reason);
    return fclose(file) == 0 ? PPN_OK : FAIL_ERRNO(error, "write", path.text);
}

// `hopeless` is the message for a reason that keeps coming back.
static ppn_status requeue(const Task *task, const char *reason, const char *hopeless,
                          ppn_error *error) {
    int repeats = 0;
    TRY(note_reason(&repeats, task, reason, error));
    if (repeats >= MAX_REQUEUES_FOR_ONE_REASON) return FAIL(error, PPN_FAILED, "%s", hopeless);
    // Slurm answers with SIGTERM to all of the task's processes, and scontrol has to outlast that.
    sigset_t terminate;
    sigemptyset(&terminate);
    sigaddset(&terminate, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &terminate, NULL);
    // Without "Incomplete", this would revive a task that the user has just cancelled.
    const ppn_status status =
        slurm_call(NULL, "", NAMES_OF("scontrol", "requeue", "Incomplete", task->job), error);
    if (status != PPN_OK) pthread_sigmask(SIG_UNBLOCK, &terminate, NULL);
    return status;
}

static void requeue_for_time(Task *task, const char *name) {
    const Text reason = text_of("%s stopped after %" PRId64 " steps", name,
                                store_steps_when_stopped(task->runs, name));
    task->stopped = true;
    ppn_error error;
    if (requeue(task, reason.text, "three turns ended at the same step; raise sbatch's --time",
                &error) == PPN_OK) {
        fprintf(stderr, "%s, and the task is requeued\n", reason.text);
        return;
    }
    fprintf(stderr, "%s, and the task is not requeued: %s\n", reason.text, error.message);
    task->failed = true;
}

// A task that cannot leave runs where it is: its counts are good, and its record names the CPU.
static ppn_status leave_if_misplaced(bool *left, const Task *task, ppn_error *error) {
    NodeCheck check;
    TRY(slurm_check_node(&check, task->nodes, error));
    if (check.fits) return PPN_OK;
    fprintf(stderr, "%s has the CPU %s, but the other tasks have %s (%s/cpu)\n", slurm_node_name(),
            machine_cpu(), check.cpu.text, task->nodes);
    ppn_error refusal;
    *left = requeue(task, text_of("%s has another CPU", slurm_node_name()).text,
                    "Slurm keeps choosing this node", &refusal) == PPN_OK;
    if (*left) return slurm_exclude_misfits(task->nodes, task->job, task->array, error);
    fprintf(stderr, "warning: the task stays, so its times will not be compared with theirs: %s\n",
            refusal.message);
    return PPN_OK;
}

// ---- Runs ---------------------------------------------------------------------------------------

// Copies the worker's output into the log. False once the worker has ended.
static bool relay_output(const Process *worker) {
    struct pollfd output = {worker->channel, POLLIN, 0};
    if (poll(&output, 1, POLL_MILLISECONDS) <= 0) return true;
    ProcessResult piece = {0};
    const bool goes_on = process_read(&piece, worker);
    fputs(piece.output, stderr);
    return goes_on;
}

static bool must_stop(void) {
    return time_is_short || interrupt_pending();
}

static void watch_worker(ProcessResult *result, Task *task, Process *worker, const char *name) {
    bool running = true;
    while (running && !must_stop()) running = relay_output(worker);
    if (running) {
        kill(worker->id, SIGTERM);
        fprintf(stderr, "stopping %s\n", name);
    }
    const double deadline = clock_seconds() + SAVING_SECONDS;
    while (running) {
        running = relay_output(worker);
        // A worker in a very long iteration still has its last checkpoint.
        if (clock_seconds() > deadline && !task->stopped && !interrupt_pending())
            requeue_for_time(task, name);
    }
    process_wait(result, worker);
}

static ppn_status make_run(Task *task, const char *name, ppn_error *error) {
    ProcessResult result = {.signal = SIGTERM};
    if (!must_stop()) {
        Process worker;
        TRY(worker_start(&worker, task->runs, name, task->settings, false, error));
        watch_worker(&result, task, &worker, name);
    }
    const bool ended_well =
        result.signal == SIGTERM ? !store_is_enqueued(task->runs, name) : result.exit_status == 0;
    if (task->stopped || ended_well) return PPN_OK;
    // After SIGTERM it is for Slurm to requeue: it does at a preemption, and not after scancel.
    if (result.signal == SIGTERM && time_is_short && !interrupt_pending()) {
        requeue_for_time(task, name);
    } else {
        if (result.signal) fprintf(stderr, "%s ended early (%s)\n", name, strsignal(result.signal));
        task->failed = true;
    }
    return PPN_OK;
}

static ppn_status identify(Task *task, ppn_error *error) {
    const char *index = getenv("SLURM_ARRAY_TASK_ID");
    task->array = getenv("SLURM_ARRAY_JOB_ID");
    if (!task->array || !index || !*slurm_node_name())
        return FAIL(error, PPN_INVALID, "--task is for the tasks of a Slurm job array");
    snprintf(task->job, sizeof task->job, "%s_%s", task->array, index);
    return PPN_OK;
}

static void fit_to_allocation(Task *task) {
    const int32_t asked = task->settings.threads, given = slurm_task_cpus();
    const int32_t cpus = given < RUN_MAX_THREADS ? given : RUN_MAX_THREADS;
    if (asked > cpus)
        fprintf(stderr, "note: --threads is %d, but the task has CPUs for only %d\n", asked, cpus);
    if (asked > cpus || asked == 0) task->settings.threads = cpus;
    task->settings.jobs = slurm_tasks_on_node(task->job);
}

ppn_status slurm_task_run(bool *failed, const char *runs, Names names, const char *nodes,
                          RunSettings settings, ppn_error *error) {
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = note_early_signal, .sa_flags = SA_RESTART},
              NULL);
    interrupt_catch(true);
    Task task = {.runs = runs, .nodes = nodes, .settings = settings};
    TRY(identify(&task, error));
    bool left = false;
    TRY(leave_if_misplaced(&left, &task, error));
    if (left) return PPN_OK;
    fit_to_allocation(&task);
    for (size_t i = 0; i < names.count && !task.stopped && !interrupt_pending(); i++)
        TRY(make_run(&task, names_at(names, i), error));
    *failed = task.failed;
    return PPN_OK;
}
