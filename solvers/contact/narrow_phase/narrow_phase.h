// The narrow phase: which candidates are within the contact distance, and which intersect.
#ifndef PPN_NARROW_PHASE_NARROW_PHASE_H
#define PPN_NARROW_PHASE_NARROW_PHASE_H

#include "solvers/contact/features/features.h"
#include "solvers/contact/narrow_phase/collision.h"

typedef struct CollisionSlice {
    _Alignas(64) ARRAY(Collision) collisions;
    int32_t places[COLLISION_SHAPES]; // its count of each shape, and then where they go
} CollisionSlice;

// Collisions by shape, since the elements of a term share one.
typedef struct CollisionSet {
    struct {
        ARRAY(Collision) collisions;
        IndexArray nodes;
    } shapes[COLLISION_SHAPES];
    ARRAY(CollisionSlice) slices;
    int64_t count;
    double min_distance;
} CollisionSet;

// A zeroed one starts at a set's first collision.
typedef struct CollisionWalk {
    int shape;
    size_t index;
} CollisionWalk;

// NULL after the last.
static inline const Collision *collision_next(CollisionWalk *walk, const CollisionSet *set) {
    for (; walk->shape < COLLISION_SHAPES; *walk = (CollisionWalk){walk->shape + 1, 0})
        if (walk->index < set->shapes[walk->shape].collisions.count)
            return &set->shapes[walk->shape].collisions.items[walk->index++];
    return NULL;
}

typedef enum CollisionUse {
    FOR_BARRIER,
    FOR_FRICTION,          // with the barrier's whole force, as in the paper's model
    FOR_RELIEVED_FRICTION, // with what the mollifier leaves of it
} CollisionUse;

// At the positions that the candidates last moved to, which they must cover. Without features every
// pair counts, as in the paper.
ppn_status narrow_collisions(CollisionSet *set, CollisionUse use, Candidates *candidates,
                             const Features *features);
void collision_set_free(CollisionSet *set);

// Sets *found to a candidate that crosses there, or to NULL. With `before`, only to one that was
// within the contact distance at those positions. Finding one proves an intersection even if the
// candidates do not cover the positions.
ppn_status narrow_intersection(const EdgeAndTriangle **found, Candidates *candidates,
                               const Vec3 *before);

#endif
