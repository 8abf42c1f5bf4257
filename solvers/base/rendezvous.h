// A barrier for short waits. libgomp's makes a system call each time, which costs as much as a pass
// of CG over a few thousand nodes.
#ifndef PPN_BASE_RENDEZVOUS_H
#define PPN_BASE_RENDEZVOUS_H

#include <omp.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>

enum { SPINS_BEFORE_YIELDING = 50000 }; // past these, a thread is probably waiting for this core

// Starts zeroed, and serves one team.
typedef struct Rendezvous {
    _Alignas(64) atomic_uint_fast64_t arrivals;
} Rendezvous;

static inline void rendezvous(Rendezvous *meeting) {
    const uint64_t team = (uint64_t)omp_get_num_threads();
    if (team == 1) return;
    const uint64_t complete = (atomic_fetch_add(&meeting->arrivals, 1) / team + 1) * team;
    for (int64_t spins = 0; atomic_load(&meeting->arrivals) < complete; spins++)
        if (spins > SPINS_BEFORE_YIELDING) sched_yield();
}

#endif
