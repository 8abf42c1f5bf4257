#include "harness/io/child.h"

#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#include "harness/io/file.h"

enum { MOMENT_MILLISECONDS = 200 };

ppn_status child_start(Process *child, void (*work)(int channel, void *context), void *context,
                       ppn_error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL_ERRNO(error, "start", "a process");
    fflush(NULL);
    return process_fork(child, ends, work, context, error);
}

bool child_has_news(const Process *child) {
    return poll(&(struct pollfd){child->channel, POLLIN, 0}, 1, MOMENT_MILLISECONDS) > 0;
}

int child_stop(Process *child) {
    if (child->id == 0) return 0;
    kill(child->id, SIGKILL);
    ProcessResult result = {0};
    process_wait(&result, child);
    return result.signal;
}

bool channel_send(int channel, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = send(channel, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) return false;
        if (count > 0) done += (size_t)count;
    }
    return true;
}

bool channel_receive(int channel, void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = read(channel, (char *)data + done, size - done);
        if (count == 0 || (count < 0 && errno != EINTR)) return false;
        if (count > 0) done += (size_t)count;
    }
    return true;
}
