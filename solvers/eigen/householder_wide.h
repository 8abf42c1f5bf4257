// Householder's reduction of small symmetric matrices, one to a lane, to tridiagonal form.
#ifndef PPN_EIGEN_HOUSEHOLDER_WIDE_H
#define PPN_EIGEN_HOUSEHOLDER_WIDE_H

#include "solvers/eigen/eigen_filter.h"
#include "solvers/simd/wide.h"

typedef struct Tridiagonal {
    Wide diagonal[MAX_ELEMENT_SIZE], off[MAX_ELEMENT_SIZE];
} Tridiagonal;

// Divides the lower triangle of the n × n matrix `a` by its largest row sum, and returns that.
WIDE_INLINE Wide normalize_matrix(Wide *a, int n) {
    Wide scale = wide(1e-280);
    for (int i = 0; i < n; i++) {
        Wide row = wide(0);
        for (int j = 0; j <= i; j++) row += wide_abs(a[i * n + j]);
        scale = wide_max(row, scale);
    }
    const Wide inverse = 1 / scale;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) a[i * n + j] *= inverse;
    }
    return scale;
}

// Reduces the lower triangle of `a`; n ≥ 2. Row k of `a` then holds the reflection I − β v vᵀ, with
// β on the diagonal and v to its right.
WIDE_INLINE void tridiagonalize(Tridiagonal *restrict t, Wide *restrict a, int n) {
    UNROLL for (int k = 0; k < n - 2; k++) {
        Wide *const v = a + k * n, w[MAX_ELEMENT_SIZE], squared = wide(0);
        for (int i = k + 1; i < n; i++) {
            v[i] = a[i * n + k];
            squared += v[i] * v[i];
        }
        t->diagonal[k] = v[k];
        t->off[k] = -wide_copysign(wide_sqrt(squared), v[k + 1]);
        v[k] = wide_select(squared > 1e-60, 1 / (squared - t->off[k] * v[k + 1]), wide(0));
        v[k + 1] -= t->off[k];

        // Column k + 1 comes last, so that the others need not wait for the root.
        for (int i = k + 1; i < n; i++) w[i] = wide(0);
        for (int j = n - 1; j > k; j--) {
            for (int i = k + 1; i < n; i++) w[i] += a[i < j ? j * n + i : i * n + j] * v[j];
        }
        Wide along = wide(0);
        for (int i = k + 1; i < n; i++) along += v[i] * w[i];
        along *= 0.5 * v[k];
        for (int i = k + 1; i < n; i++) w[i] = v[k] * (w[i] - along * v[i]);
        for (int j = k + 1; j < n; j++) {
            for (int i = j; i < n; i++) a[i * n + j] = a[i * n + j] - v[i] * w[j] - w[i] * v[j];
        }
    }
    for (int k = n - 2; k < n; k++) t->diagonal[k] = a[k * n + k];
    t->off[n - 2] = a[(n - 1) * n + n - 2];
    t->off[n - 1] = wide(0);
}

// Turns eigenvectors of the tridiagonal form into those of the matrix.
WIDE_INLINE void reflect_back(Wide *restrict vectors, int count, const Wide *restrict reflections,
                              int n) {
    UNROLL for (int k = n - 3; k >= 0; k--) {
        const Wide *const v = reflections + k * n;
        for (Wide *vector = vectors; vector < vectors + count * n; vector += n) {
            Wide along = wide(0);
            for (int i = n - 1; i > k; i--) along += v[i] * vector[i];
            along *= v[k];
            for (int i = n - 1; i > k; i--) vector[i] -= along * v[i];
        }
    }
}

#endif
