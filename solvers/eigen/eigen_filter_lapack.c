// eigen=lapack, the reference: one dsyev call on each whole element Hessian.
#include <lapacke.h>
#include <math.h>

#include "solvers/eigen/eigen_filter.h"
#include "solvers/linalg/blas_threads.h"

enum { WORKSPACE = 1024 };

static void filter_one(double *packed, int nodes, EigenFilter filter) {
    const int n = 3 * nodes;
    double vectors[MAX_ELEMENT_SIZE * MAX_ELEMENT_SIZE], weights[MAX_ELEMENT_SIZE], work[WORKSPACE];
    for (int column = 0; column < n; column++)
        for (int row = column; row < n; row++)
            vectors[column * n + row] = packed[packed_index(nodes, row, column)];
    const bool failed = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', n, vectors, n, weights, work,
                                           WORKSPACE) != 0;

    for (int i = 0; i < packed_size(nodes); i++) packed[i] = failed ? NAN : 0;
    for (int m = 0; m < n && !failed; m++) {
        const double kept = fmax(filter.mirror ? fabs(weights[m]) : weights[m], EIGEN_FLOOR);
        const double weight = filter.difference ? kept - weights[m] : kept;
        if (weight == 0) continue;
        const double *const v = vectors + m * n;
        double *entry = packed;
        for (int a = 0; a < n; a += 3)
            for (int b = a; b < n; b += 3)
                for (int i = 0; i < 3; i++)
                    for (int j = 0; j < 3; j++) *entry++ += weight * v[a + i] * v[b + j];
    }
}

void filter_lapack(double *hessians, int count, Shape shape, EigenFilter filter) {
    const ThreadSettings before = blas_enter();
    for (int e = 0; e < count; e++)
        filter_one(hessians + e * packed_stride(shape.nodes), shape.nodes, filter);
    blas_leave(before);
}
