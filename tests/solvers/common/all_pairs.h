// Contact by its definition, over all pairs of a started stage whose bodies are made of triangles.
#ifndef PPN_TESTS_COMMON_ALL_PAIRS_H
#define PPN_TESTS_COMMON_ALL_PAIRS_H

#include "solvers/sim/sim.h"
#include "tests/solvers/common/stage.h"
#include "tests/solvers/common/terms.h"

// A point and a triangle, or two edges, within the contact distance.
typedef struct ClosePair {
    int32_t vertices[4];
    Closest closest;
    double mollifier;
} ClosePair;

typedef struct AllPairs {
    Vec3 positions[MAX_VERTICES];
    ARRAY(ClosePair) close;
    bool crossed;
    double energy; // of the barriers
    double min_distance;
} AllPairs;

// The vertices where the unknowns x put them.
void place_vertices(Vec3 *positions, const Stage *stage, const Vec3 *x);
// The caller frees pairs->close.items.
void all_pairs_find(AllPairs *pairs, const Stage *stage, const Vec3 *x);
double barrier_formula(const ppn_world *world, double distance);

// The library's barriers and friction, with the collisions found again at x. An Energy of a Stage.
double contact_energy(Derivatives *derivatives, void *stage, const Vec3 *x);

// As the motion of an obstacle, makes it a rigid body in a fixed pose. The context is a Mat3.
void stay_rotated(ppn_pose *pose, double time, void *rotation);

#endif
