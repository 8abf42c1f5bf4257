// Timing short pieces of work against each other.
#ifndef PPN_BENCH_RACE_H
#define PPN_BENCH_RACE_H

#include <stddef.h>

typedef struct Runner {
    void (*prepare)(void *context); // untimed, before every call; may be NULL
    void (*run)(void *context);
    void *context;
    double seconds; // of its quickest call
} Runner;

// The runners take turns, so that drift in the machine's speed falls on all alike. A turn is
// several calls, of which the first refills the cache.
void race(Runner *runners, size_t count, int turns);

#endif
