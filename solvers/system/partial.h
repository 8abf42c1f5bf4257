// Parts of element Hessians, for methods that need no matrix. They come from a kernel's own
// function if it has one, and else from the whole Hessians.
#ifndef PPN_SYSTEM_PARTIAL_H
#define PPN_SYSTEM_PARTIAL_H

#include "solvers/system/problem.h"

// The `chosen` corner of each element, or with NULL all its corners in turn.
void term_corners(Corner *out, const Term *term, Batch batch, const uint8_t *chosen);
// dᵀ He d of each element. Wide kernels read `d` as they do nodes.
void term_curvatures(double *out, const Term *term, Batch batch, const Vec3 *d);

// Block (a, b) of a packed Hessian, with a ≤ b.
static inline Mat3 packed_block(const double *packed, int nodes, int a, int b) {
    Mat3 block;
    memcpy(&block, packed + packed_index(nodes, 3 * a, 3 * b), sizeof block);
    return block;
}

// dᵀ He d, where d has a vector for each of all nodes.
static inline double packed_form(const double *packed, const Vec3 *d, const int32_t *nodes,
                                 int size) {
    double sum = 0;
    for (int a = 0; a < size; a++)
        for (int b = a; b < size; b++, packed += 9) {
            const Vec3 right = node_value(d, nodes[b]);
            const Vec3 product = {vec3_dot(vec3_load(packed), right),
                                  vec3_dot(vec3_load(packed + 3), right),
                                  vec3_dot(vec3_load(packed + 6), right)};
            sum += (a == b ? 1 : 2) * vec3_dot(node_value(d, nodes[a]), product);
        }
    return sum;
}

#endif
