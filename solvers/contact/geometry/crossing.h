// When a point passes through a triangle, or an edge through an edge, as all move in straight
// lines.
#ifndef PPN_GEOMETRY_CROSSING_H
#define PPN_GEOMETRY_CROSSING_H

#include "solvers/contact/geometry/distance.h"

enum { MAX_CROSSINGS = 3 };

typedef struct Crossing {
    double time; // in [0, 1]
    Vec3 move;   // of the one side against the other, at the points that meet
} Crossing;

// Returns how many there are. A pair that stays in one plane has none.
int find_crossings(Crossing crossings[MAX_CROSSINGS], PairKind kind, const Vec3 starts[4],
                   const Vec3 moves[4]);

#endif
