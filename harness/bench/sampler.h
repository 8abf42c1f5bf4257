// Measures the serial share: a timer interrupts the calling thread, and notes whether it is inside
// an OpenMP region. A region of one thread counts as inside.
#ifndef PPN_BENCH_SAMPLER_H
#define PPN_BENCH_SAMPLER_H

#include "ppn.h"

typedef struct Samples {
    int32_t all, serial;
} Samples;

// One at a time.
ppn_status sampler_start(int32_t period_microseconds, ppn_error *error);
Samples sampler_stop(void);

#endif
