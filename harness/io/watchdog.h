// A thread that steps in when a call into foreign code outstays a deadline.
#ifndef PPN_IO_WATCHDOG_H
#define PPN_IO_WATCHDOG_H

#include <pthread.h>

#include "ppn.h"

// A zeroed one is off, and the calls below do nothing to it.
typedef struct Watchdog {
    double deadline;    // on clock_seconds
    double armed_since; // the latest watchdog_arm
    bool running, stopping;
    void (*intervene)(void *context);
    void *context;
    pthread_t thread;
    pthread_mutex_t lock; // held by the starting thread unless the watchdog is armed
    pthread_cond_t stop;
} Watchdog;

// `intervene` is called in another thread, once the deadline has passed and the watchdog has then
// stayed armed for a moment. If it returns, it is called again after another moment.
ppn_status watchdog_start(Watchdog *watchdog, double deadline, void (*intervene)(void *context),
                          void *context, ppn_error *error);
// Between these two, `intervene` may use all that the caller owns. Disarming waits for it.
void watchdog_arm(Watchdog *watchdog);
void watchdog_disarm(Watchdog *watchdog);
void watchdog_stop(Watchdog *watchdog); // a disarmed one

#endif
