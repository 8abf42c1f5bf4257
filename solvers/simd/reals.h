// Arrays of numbers whose precision is chosen at run time.
#ifndef PPN_SIMD_REALS_H
#define PPN_SIMD_REALS_H

#include "solvers/base/array.h"
#include "solvers/base/vec3.h"

typedef enum Precision { PRECISION_DOUBLE, PRECISION_SINGLE, PRECISIONS } Precision;

typedef ARRAY(char) Reals;

enum { QUAD = 4 }; // numbers a node: its three and a spare, so that one instruction handles it

static inline size_t real_size(Precision precision) {
    return precision == PRECISION_SINGLE ? sizeof(float) : sizeof(double);
}

static inline ppn_status reals_resize(Reals *reals, Precision precision, size_t count) {
    return ARRAY_RESIZE(reals, count * real_size(precision));
}

static inline Vec3 reals_node(const Reals *reals, Precision precision, int64_t node) {
    if (precision == PRECISION_DOUBLE) return vec3_load((const double *)reals->items + QUAD * node);
    const float *const v = (const float *)reals->items + QUAD * node;
    return (Vec3){v[0], v[1], v[2]};
}

static inline void reals_set_node(Reals *reals, Precision precision, int64_t node, Vec3 v) {
    const double values[QUAD] = {v.x, v.y, v.z, 0};
    for (int i = 0; i < QUAD; i++) {
        if (precision == PRECISION_DOUBLE)
            ((double *)reals->items)[QUAD * node + i] = values[i];
        else
            ((float *)reals->items)[QUAD * node + i] = (float)values[i];
    }
}

#endif
