// Finding bodies that overlap. It stores no pairs and stops at the first, so it is quick and small
// even where thousands of bodies lie in one place.
#ifndef PPN_NARROW_PHASE_OVERLAP_H
#define PPN_NARROW_PHASE_OVERLAP_H

#include "solvers/contact/geometry/surface.h"

typedef struct Overlap {
    int32_t bodies[2]; // −1 if there is none
    bool enclosed;     // one lies inside the other, and so there is no place where they meet
    Vec3 place;
} Overlap;

// Two triangles without a common vertex that are within `tolerance`, or a body inside a filled one.
ppn_status find_overlap(Overlap *overlap, const Surface *surface, const Vec3 *positions,
                        double tolerance);

// Of an edge and a triangle that cross or touch, given as five vertices.
Overlap overlap_at_crossing(const int32_t vertices[5], const Surface *surface,
                            const Vec3 *positions);

#endif
