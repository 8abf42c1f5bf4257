#include "harness/io/interrupt.h"

#include <signal.h>

#include "solvers/base/array.h"

static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
static struct sigaction earlier[COUNT_OF(signals)];
static volatile sig_atomic_t caught;

static void remember(int signal_number) {
    caught = signal_number;
}

void interrupt_catch(bool every) {
    const int flags = (int)(every ? SA_RESTART : SA_RESETHAND | SA_RESTART);
    const struct sigaction action = {.sa_handler = remember, .sa_flags = flags};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], NULL, &earlier[i]);
        // Under nohup, a hang-up stays ignored.
        if (earlier[i].sa_handler != SIG_IGN) sigaction(signals[i], &action, NULL);
    }
}

bool interrupt_pending(void) {
    return caught != 0;
}

void interrupt_release(void) {
    for (size_t i = 0; i < COUNT_OF(signals); i++) sigaction(signals[i], &earlier[i], NULL);
    if (caught) raise(caught);
}
