// The broad phase for a motion: the pairs that may meet while each vertex goes straight from its
// start to its end. Pairs are handed on as they are found, so none is stored.
#ifndef PPN_BROAD_PHASE_SWEEPS_H
#define PPN_BROAD_PHASE_SWEEPS_H

#include "solvers/contact/broad_phase/bvh.h"
#include "solvers/contact/geometry/distance.h"
#include "solvers/contact/geometry/surface.h"

// Where something is at the start of the motion, and at its end.
typedef struct Sweep {
    Box boxes[2];
} Sweep;

typedef struct Sweeps {
    Bvh bvh; // of the patches
    ARRAY(Sweep) triangles, patches;
} Sweeps;

typedef struct Motion {
    const Vec3 *starts, *ends;
    const double *wobbles; // how fast each vertex can leave its straight line; may be NULL
} Motion;

ppn_status sweeps_fit(Sweeps *sweeps, const Surface *surface, Motion motion, int threads);
void sweeps_free(Sweeps *sweeps);

typedef struct PairCheck {
    void (*check)(void *context, PairKind kind, const int32_t vertices[4]);
    void *context;
    bool skip_edges;
} PairCheck;

// Checks those pairs of two patches that may meet.
void sweeps_pair_up(const Sweeps *sweeps, const Surface *surface, int32_t first, int32_t second,
                    PairCheck pairs);

#endif
