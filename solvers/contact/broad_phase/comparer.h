// The pairs of two patches that their prisms cannot rule out.
#ifndef PPN_BROAD_PHASE_COMPARER_H
#define PPN_BROAD_PHASE_COMPARER_H

#include "solvers/contact/broad_phase/prism.h"
#include "solvers/contact/geometry/distance.h"
#include "solvers/contact/geometry/intersection.h"

enum {
    KEPT_PRISMS = 64,
    TRIANGLE_PAIRS = PATCH_TRIANGLES * PATCH_TRIANGLES,
    MAX_PATCH_PAIRS = (6 + 9) * TRIANGLE_PAIRS,
};

// Each vertex goes straight from its start to its end.
typedef struct Motion {
    const Vec3 *starts, *ends; // without ends, all is at rest
} Motion;

// One thread's. It keeps the prisms of the last few patches, since neighbours come one after
// another.
typedef struct Comparer {
    PatchPrisms prisms[KEPT_PRISMS + 1]; // the last place is for a first patch
    const Surface *surface;
    Motion motion;
    double reach;
    ppn_simd simd;
    int32_t held[KEPT_PRISMS + 1]; // the patch in each place

    // What the last comparison found, with distances of 0. A motion gives no intersections.
    int32_t pair_count, intersection_count;
    Pair pairs[MAX_PATCH_PAIRS];
    EdgeAndTriangle intersections[6 * TRIANGLE_PAIRS];
} Comparer;

typedef ARRAY(Comparer) Comparers; // by thread

// Call whenever the positions have changed.
void comparers_start(Comparers *comparers, const Surface *surface, Motion motion, double reach,
                     ppn_simd simd);
// With the calling thread's comparer. In a motion the two patches may leave their straight lines at
// the speed `wobble`.
Comparer *compare_patches(const Comparers *comparers, int32_t first, int32_t second, double wobble);

#endif
