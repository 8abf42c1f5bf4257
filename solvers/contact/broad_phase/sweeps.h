// The broad phase for a motion: the pairs that may meet while each vertex goes straight from its
// start to its end. They are found for two patches at a time, so none is stored.
#ifndef PPN_BROAD_PHASE_SWEEPS_H
#define PPN_BROAD_PHASE_SWEEPS_H

#include "solvers/contact/broad_phase/bvh.h"
#include "solvers/contact/broad_phase/comparer.h"

typedef struct Sweep {
    Box boxes[2]; // at the start, and at the end
    Box moves;
    double wobble; // how fast a vertex can leave its straight line
} Sweep;

typedef struct Sweeps {
    const Surface *surface;
    Bvh bvh; // the caller fits it
    ARRAY(Sweep) patches;
    ARRAY(Vec3) moves;
    Comparers comparers;
} Sweeps;

// Bounds the patches. `wobbles`, of each vertex, may be NULL.
ppn_status sweeps_start(Sweeps *sweeps, const Surface *surface, Motion motion,
                        const double *wobbles, int threads, ppn_simd simd);
void sweeps_free(Sweeps *sweeps);

// How far a point of one patch can move against a point of the other.
static inline double sweeps_spread(const Sweeps *sweeps, int32_t first, int32_t second) {
    const Sweep *const a = &sweeps->patches.items[first], *const b = &sweeps->patches.items[second];
    return box_spread(&a->moves, &b->moves) + a->wobble + b->wobble;
}

// The pairs of two patches that may meet, or NULL for none.
Comparer *sweeps_pair_up(const Sweeps *sweeps, int32_t first, int32_t second);

#endif
