#include "harness/io/process.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_RUN_FAILED = 1, EXIT_TROUBLE = 2, EXIT_NOT_STARTED = 127 };

static int exit_status_of(ppn_status status, bool failed) {
    return status != PPN_OK ? EXIT_TROUBLE : failed ? EXIT_RUN_FAILED : EXIT_SUCCESS;
}

int process_exit_status(ppn_status status, bool failed, const ppn_error *error) {
    if (status != PPN_OK)
        fprintf(stderr, "ppn: %s\n",
                status == PPN_OUT_OF_MEMORY ? "out of memory" : error->message);
    return exit_status_of(status, failed);
}

void out_of_memory(void) {
    _exit(process_exit_status(PPN_OUT_OF_MEMORY, false, NULL));
}

// Made ready beforehand, since a signal handler may not format.
static struct {
    char text[sizeof(ppn_error) + 8];
    size_t length;
    int exit_status;
} last_words;

static void end_now(int signal_number) {
    (void)signal_number;
    const ssize_t written = write(STDERR_FILENO, last_words.text, last_words.length);
    (void)written;
    _exit(last_words.exit_status);
}

void process_end_after(double seconds, ppn_status status, bool failed, const char *message) {
    alarm(0);
    if (seconds <= 0) return;
    snprintf(last_words.text, sizeof last_words.text, "ppn: %s\n", message);
    last_words.length = strlen(last_words.text);
    last_words.exit_status = exit_status_of(status, failed);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = end_now}, NULL);
    alarm((unsigned)ceil(seconds));
}

bool process_available(const char *program) {
    const char *folder = getenv("PATH");
    if (!folder) folder = "/bin:/usr/bin";
    for (;; folder++) {
        const size_t length = strcspn(folder, ":");
        const Path path = path_of("%.*s%s/%s", (int)length, folder, length ? "" : ".", program);
        if (access(path.text, X_OK) == 0) return true;
        folder += length;
        if (!*folder) return false;
    }
}

ppn_status process_own_path(Path *path, ppn_error *error) {
    return path_absolute(path, "/proc/self/exe", error);
}

ppn_status process_fork(Process *process, const int ends[2],
                        void (*work)(int channel, void *context), void *context, ppn_error *error) {
    const pid_t parent = getpid(), id = fork();
    if (id == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        close(ends[0]);
        if (getppid() == parent) work(ends[1], context);
        _exit(EXIT_NOT_STARTED);
    }
    const ppn_status status = id < 0 ? FAIL_ERRNO(error, "start", "a process") : PPN_OK;
    close(ends[1]);
    if (status == PPN_OK)
        *process = (Process){id, ends[0]};
    else
        close(ends[0]);
    return status;
}

typedef struct Program {
    const char *const *argv, *folder;
} Program;

static void become(int output, void *context) {
    const Program *program = context;
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    if (!program->folder || chdir(program->folder) == 0)
        execvp(*program->argv, (char *const *)program->argv);
    dprintf(STDERR_FILENO, "cannot start %s: %s\n", *program->argv, strerror(errno));
}

ppn_status process_start(Process *process, const char *const *argv, const char *folder,
                         ppn_error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return FAIL_ERRNO(error, "start", argv[0]);
    return process_fork(process, ends, become, &(Program){argv, folder}, error);
}

bool process_read(ProcessResult *result, const Process *process) {
    char chunk[sizeof result->output / 4];
    const ssize_t count = read(process->channel, chunk, sizeof chunk);
    if (count <= 0) return count < 0 && errno == EINTR;
    const size_t used = strlen(result->output), room = sizeof result->output - 1 - (size_t)count;
    const size_t kept = used < room ? used : room;
    memmove(result->output, result->output + used - kept, kept);
    memcpy(result->output + kept, chunk, (size_t)count);
    result->output[kept + (size_t)count] = '\0';
    return true;
}

void process_wait(ProcessResult *result, Process *process) {
    close(process->channel);
    int state = 0;
    while (waitpid(process->id, &state, 0) < 0 && errno == EINTR) continue;
    *process = (Process){0};
    result->exit_status = WIFEXITED(state) ? WEXITSTATUS(state) : -1;
    result->signal = WIFSIGNALED(state) ? WTERMSIG(state) : 0;
    size_t length = strlen(result->output);
    while (length > 0 && result->output[length - 1] == '\n') result->output[--length] = '\0';
}

ppn_status process_run(ProcessResult *result, const char *const *argv, const char *folder,
                       ppn_error *error) {
    *result = (ProcessResult){.exit_status = -1};
    Process process;
    TRY(process_start(&process, argv, folder, error));
    while (process_read(result, &process)) continue;
    process_wait(result, &process);
    return PPN_OK;
}
