// Axis-aligned bounding boxes.
#ifndef PPN_GEOMETRY_BOX_H
#define PPN_GEOMETRY_BOX_H

#include <stdbool.h>

#include "solvers/base/vec3.h"

typedef struct Box {
    Vec3 low, high;
} Box;

#define EMPTY_BOX ((Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline Box box_union(Box a, Box b) {
    return (Box){vec3_min(a.low, b.low), vec3_max(a.high, b.high)};
}

static inline Box box_with(Box box, Vec3 point) {
    return box_union(box, (Box){point, point});
}

static inline Box box_around(const Vec3 triangle[3]) {
    return box_with(box_with((Box){triangle[0], triangle[0]}, triangle[1]), triangle[2]);
}

static inline Box box_grown(Box box, double by) {
    return (Box){vec3_sub(box.low, (Vec3){by, by, by}), vec3_add(box.high, (Vec3){by, by, by})};
}

// Its longest side.
static inline double box_size(Box box) {
    return vec3_max_norm(vec3_sub(box.high, box.low));
}

// How far a point of one can be from a point of the other.
static inline double box_spread(const Box *a, const Box *b) {
    return vec3_norm(vec3_max(vec3_sub(a->high, b->low), vec3_sub(b->high, a->low)));
}

static inline bool box_contains(const Box *outer, const Box *inner) {
    return (outer->low.x <= inner->low.x) & (inner->high.x <= outer->high.x) &
           (outer->low.y <= inner->low.y) & (inner->high.y <= outer->high.y) &
           (outer->low.z <= inner->low.z) & (inner->high.z <= outer->high.z);
}

static inline bool box_overlap(const Box *a, const Box *b) {
    return (a->low.x <= b->high.x) & (b->low.x <= a->high.x) & (a->low.y <= b->high.y) &
           (b->low.y <= a->high.y) & (a->low.z <= b->high.z) & (b->low.z <= a->high.z);
}

#endif
