#include "harness/io/child.h"

#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/io/file.h"

enum { MOMENT_MILLISECONDS = 200 };

ppn_status child_start(Child *child, void (*work)(int channel, void *context), void *context,
                       ppn_error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL_ERRNO(error, "start", "a process");
    fflush(NULL);
    const pid_t parent = getpid(), id = fork();
    if (id == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        close(ends[0]);
        if (getppid() == parent) work(ends[1], context);
        _exit(0);
    }
    const ppn_status status = id < 0 ? FAIL_ERRNO(error, "start", "a process") : PPN_OK;
    close(ends[1]);
    if (status == PPN_OK)
        *child = (Child){id, ends[0]};
    else
        close(ends[0]);
    return status;
}

bool child_has_news(const Child *child) {
    return poll(&(struct pollfd){child->channel, POLLIN, 0}, 1, MOMENT_MILLISECONDS) > 0;
}

int child_stop(Child *child) {
    if (child->id == 0) return 0;
    kill(child->id, SIGKILL);
    close(child->channel);
    int state = 0;
    while (waitpid(child->id, &state, 0) < 0 && errno == EINTR) continue;
    *child = (Child){0};
    return WIFSIGNALED(state) ? WTERMSIG(state) : 0;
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
