// Projecting element Hessians by filtering their eigenvalues.
//
// A packed Hessian is the 3 × 3 blocks (a, b) with a ≤ b, row by row. Batches hold one every
// packed_stride() doubles, and have room for a whole number of MAX_LANES of them.
#ifndef PPN_EIGEN_EIGEN_FILTER_H
#define PPN_EIGEN_EIGEN_FILTER_H

#include "solvers/simd/simd.h"

#define EIGEN_FLOOR 1e-8

enum {
    MAX_ELEMENT_SIZE = 3 * PPN_MAX_ELEMENT_NODES,
    MAX_PACKED_STRIDE = 9 * PPN_MAX_ELEMENT_NODES * (PPN_MAX_ELEMENT_NODES + 1) / 2 + MAX_LANES,
};

typedef struct EigenFilter {
    bool mirror;     // max(|λ|, floor) and not max(λ, floor)
    bool difference; // give Ĥ − H and not Ĥ
} EigenFilter;

typedef struct Shape {
    int nodes;
    int translating; // moving this many first nodes together changes nothing; 0 or at least 2
} Shape;

static inline int round_to_lanes(int size) {
    return (size + MAX_LANES - 1) / MAX_LANES * MAX_LANES;
}

static inline int packed_size(int nodes) {
    return 9 * nodes * (nodes + 1) / 2;
}

static inline int packed_stride(int nodes) {
    return round_to_lanes(packed_size(nodes));
}

// Where entry (row, column) of the whole symmetric matrix is.
static inline int packed_index(int nodes, int row, int column) {
    const int i = row < column ? row : column, j = row < column ? column : row;
    const int a = i / 3, b = j / 3;
    return 9 * (a * nodes - a * (a + 1) / 2 + b) + 3 * (i % 3) + j % 3;
}

// Filters `count` packed Hessians in place.
typedef void EigenFilterKernel(double *hessians, int count, Shape shape, EigenFilter filter);

DECLARE_KERNEL(EigenFilterKernel, filter_batched);
EigenFilterKernel filter_lapack;

#endif
