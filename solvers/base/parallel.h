// Sharing work inside an OpenMP region. Sums are cut at places that do not depend on the team's
// size and added in order, so that results are the same to the bit for any number of threads.
#ifndef PPN_BASE_PARALLEL_H
#define PPN_BASE_PARALLEL_H

#include <omp.h>
#include <stdbool.h>
#include <stdint.h>

enum { SLICES = 128 }; // the fixed number of parts of a parallel sum or search

typedef struct Range {
    int32_t begin, end;
} Range;

static inline bool range_has(Range range, int32_t index) {
    return (uint32_t)(index - range.begin) < (uint32_t)(range.end - range.begin);
}

static inline Range range_part(int32_t count, int32_t part, int32_t parts) {
    return (Range){(int32_t)((int64_t)count * part / parts),
                   (int32_t)((int64_t)count * (part + 1) / parts)};
}

// The calling thread's part of [0, count).
static inline Range team_share(int32_t count) {
    return range_part(count, omp_get_thread_num(), omp_get_num_threads());
}

// libgomp makes a system call at each barrier, even for a team of one.
static inline void team_barrier(void) {
    if (omp_get_num_threads() > 1) {
#pragma omp barrier
    }
}

static inline double sum_in_order(const double *values, int32_t count) {
    double sum = 0;
    for (int32_t i = 0; i < count; i++) sum += values[i];
    return sum;
}

#endif
