// The narrow phase: which candidates touch, and which cross.
#ifndef PPN_CONTACT_NARROW_H
#define PPN_CONTACT_NARROW_H

#include "solvers/contact/touch.h"

typedef struct TouchSlice {
    _Alignas(64) ARRAY(Touch) touches;
    int32_t places[TOUCH_SHAPES]; // its count of each shape, and then where they go
} TouchSlice;

// Touches by shape, since the elements of a term share one.
typedef struct TouchSet {
    struct {
        ARRAY(Touch) touches;
        IndexArray nodes;
    } shapes[TOUCH_SHAPES];
    ARRAY(TouchSlice) slices;
    int64_t count;
    double min_distance;
} TouchSet;

typedef enum TouchUse { FOR_BARRIER, FOR_FRICTION } TouchUse;

// The candidates must cover the positions.
ppn_status narrow_touches(TouchSet *set, TouchUse use, const Candidates *candidates,
                          const Surface *surface, const Vec3 *positions);
void touch_set_free(TouchSet *set);

// A candidate that crosses, or NULL. With `before`, only one that was within the contact distance
// at those positions. Finding one proves a crossing even if the candidates do not cover the
// positions.
const EdgeAndTriangle *narrow_crossing(const Candidates *candidates, const Vec3 *positions,
                                       const Vec3 *before);

#endif
