#include "harness/bench/sampler.h"

#include <omp.h>
#include <signal.h>
#include <time.h>

#include "harness/io/file.h"

#ifndef sigev_notify_thread_id
#define sigev_notify_thread_id _sigev_un._tid // Linux's name, which older glibc lacks
#endif

static timer_t timer;
static volatile sig_atomic_t all, serial;

// omp_get_level only reads a variable of its thread.
static void take_sample(int signal_number) {
    (void)signal_number;
    all++;
    if (omp_get_level() == 0) serial++;
}

ppn_status sampler_start(int32_t period_microseconds, ppn_error *error) {
    all = serial = 0;
    const struct sigaction action = {.sa_handler = take_sample, .sa_flags = SA_RESTART};
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGRTMIN};
    event.sigev_notify_thread_id = gettid();
    if (sigaction(SIGRTMIN, &action, NULL) != 0 ||
        timer_create(CLOCK_MONOTONIC, &event, &timer) != 0)
        return FAIL_ERRNO(error, "create", "a timer");
    const struct timespec period = {.tv_nsec = 1000L * period_microseconds};
    timer_settime(timer, 0, &(struct itimerspec){period, period}, NULL);
    return PPN_OK;
}

Samples sampler_stop(void) {
    timer_delete(timer);
    return (Samples){all, serial};
}
