#include "harness/io/watchdog.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "harness/io/progress.h"
#include "solvers/base/error.h"

// The time that a call gets to notice the deadline by itself.
static const double grace_seconds = 0.25;

static void *watch(void *context) {
    Watchdog *watchdog = context;
    pthread_mutex_lock(&watchdog->lock);
    while (!watchdog->stopping) {
        const double due = fmax(watchdog->deadline, watchdog->armed_since) + grace_seconds;
        if (clock_seconds() >= due) {
            watchdog->intervene(watchdog->context);
            watchdog->armed_since = clock_seconds();
        } else {
            const struct timespec until = {(time_t)due, (long)(1e9 * fmod(due, 1))};
            pthread_cond_clockwait(&watchdog->stop, &watchdog->lock, CLOCK_MONOTONIC, &until);
        }
    }
    pthread_mutex_unlock(&watchdog->lock);
    return NULL;
}

ppn_status watchdog_start(Watchdog *watchdog, double deadline, void (*intervene)(void *context),
                          void *context, ppn_error *error) {
    *watchdog = (Watchdog){.deadline = deadline,
                           .intervene = intervene,
                           .context = context,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .stop = PTHREAD_COND_INITIALIZER};
    pthread_mutex_lock(&watchdog->lock);
    const int failure = pthread_create(&watchdog->thread, NULL, watch, watchdog);
    watchdog->running = failure == 0;
    if (watchdog->running) return PPN_OK;
    pthread_mutex_unlock(&watchdog->lock);
    return FAIL(error, PPN_FAILED, "cannot start a thread for the time limit: %s",
                strerror(failure));
}

void watchdog_arm(Watchdog *watchdog) {
    if (!watchdog->running) return;
    watchdog->armed_since = clock_seconds();
    pthread_mutex_unlock(&watchdog->lock);
}

void watchdog_disarm(Watchdog *watchdog) {
    if (watchdog->running) pthread_mutex_lock(&watchdog->lock);
}

void watchdog_stop(Watchdog *watchdog) {
    if (!watchdog->running) return;
    watchdog->stopping = true;
    pthread_cond_signal(&watchdog->stop);
    pthread_mutex_unlock(&watchdog->lock);
    pthread_join(watchdog->thread, NULL);
    pthread_cond_destroy(&watchdog->stop);
    pthread_mutex_destroy(&watchdog->lock);
    watchdog->running = false;
}
