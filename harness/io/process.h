// How this process ends, and child programs, started without a shell. A child dies with this
// process, even on kill -9.
#ifndef PPN_IO_PROCESS_H
#define PPN_IO_PROCESS_H

#include <sys/types.h>

#include "harness/io/file.h"

// 2 for an error, whose message it prints; else 1 if `failed`.
int process_exit_status(ppn_status status, bool failed, const ppn_error *error);
// Ends this process after so many seconds, wherever it is by then, with that exit status and
// message. A later call replaces this one, and 0 seconds cancels it.
void process_end_after(double seconds, ppn_status status, bool failed, const char *message);

// A zeroed one is not running.
typedef struct Process {
    pid_t id;
    int channel; // a pipe from its stdout and stderr, or as in child.h
} Process;

typedef struct ProcessResult {
    int exit_status; // −1 if a signal ended it
    int signal;
    char output[4096]; // the end of its stdout and stderr, without the last newline
} ProcessResult;

bool process_available(const char *program); // is it on PATH?
ppn_status process_own_path(Path *path, ppn_error *error);

// A copy of this process calls `work` with the second end, and this one keeps the first.
ppn_status process_fork(Process *process, const int ends[2],
                        void (*work)(int channel, void *context), void *context, ppn_error *error);

// `argv` ends with NULL, and its first item is looked up on PATH. `folder` is where the child
// starts; NULL for here. That the child fails is not an error: look at `exit_status`.
ppn_status process_run(ProcessResult *result, const char *const *argv, const char *folder,
                       ppn_error *error);

// The same in pieces, for several at once. Zero `result`, then read until that returns false.
ppn_status process_start(Process *process, const char *const *argv, const char *folder,
                         ppn_error *error);
bool process_read(ProcessResult *result, const Process *process);
void process_wait(ProcessResult *result, Process *process);

#endif
