// Small symmetric eigenproblems, one to a lane: Householder reduction, then shifted QL sweeps.
#ifndef PPN_EIGEN_EIGEN_WIDE_H
#define PPN_EIGEN_EIGEN_WIDE_H

#include "solvers/eigen/householder_wide.h"

// One QL step on rows first..last. The shift is explicit, so a zero in `off` needs no special case.
WIDE_INLINE void ql_sweep(Wide *restrict diagonal, Wide *restrict off, Wide *restrict basis,
                          Wide shift, int first, int last, int n) {
    Wide pivot = diagonal[last] - shift, c = wide(1), s = wide(0);
    for (int i = last - 1; i >= first; i--) {
        const Wide d = diagonal[i] - shift, g = c * off[i], h = c * pivot;
        const Wide squared = pivot * pivot + (off[i] * off[i] + 1e-280);
        const Wide length = wide_sqrt(squared), inverse = 1 / length;
        off[i + 1] = s * length;
        c = wide_select(squared > 1e-240, pivot * inverse, wide(1));
        s = off[i] * inverse;
        pivot = c * d - s * g;
        diagonal[i + 1] = h + s * (c * g + s * d) + shift;
        UNROLL for (int k = 0; k < n; k++) {
            const Wide upper = basis[i * n + k], lower = basis[(i + 1) * n + k];
            basis[i * n + k] = c * upper - s * lower;
            basis[(i + 1) * n + k] = s * upper + c * lower;
        }
    }
    off[first] = s * pivot;
    diagonal[first] = c * pivot + shift;
}

// Leaves the eigenvalues of a normalised `t` on its diagonal, and its eigenvectors in the rows of
// `vectors`.
WIDE_INLINE void diagonalize(Tridiagonal *restrict t, Wide *restrict vectors, int n) {
    Wide *const values = t->diagonal, *const off = t->off;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) vectors[i * n + j] = wide(i == j);

    // Each lane takes Wilkinson's shift from its own first coupled pair, so none waits for another.
    for (int sweep = 0; sweep < 30 * n; sweep++) {
        Wide top = wide(0), next = wide(0), coupling = wide(1);
        int first = 0, last = 0;
        for (int i = n - 2; i >= 0; i--) {
            const WideMask coupled = wide_abs(off[i]) > 4e-16;
            off[i] = wide_select(coupled, off[i], wide(0));
            top = wide_select(coupled, values[i], top);
            next = wide_select(coupled, values[i + 1], next);
            coupling = wide_select(coupled, off[i], coupling);
            const bool any = wide_lanes(coupled) != 0;
            first = any ? i : first;
            last = any && last == 0 ? i + 1 : last;
        }
        if (last == 0) break;
        const Wide half = 0.5 * (next - top), squared = coupling * coupling;
        const Wide root = wide_copysign(wide_sqrt(half * half + squared), half);
        ql_sweep(values, off, vectors, top - squared / (half + root), first, last, n);
    }
}

// Decomposes the lower triangle of the n × n matrix `a`, which it overwrites; n ≥ 2. The rows of
// `vectors` are the eigenvectors, in no particular order.
WIDE_INLINE void wide_eigen(Wide *restrict values, Wide *restrict vectors, Wide *restrict a,
                            int n) {
    Tridiagonal t;
    const Wide scale = normalize_matrix(a, n);
    tridiagonalize(&t, a, n);
    diagonalize(&t, vectors, n);
    reflect_back(vectors, n, a, n);
    for (int i = 0; i < n; i++) values[i] = scale * t.diagonal[i];
}

// The weight of an eigenvector in a filter's output.
WIDE_INLINE Wide wide_filtered(Wide eigenvalue, EigenFilter filter) {
    const Wide kept =
        wide_max(filter.mirror ? wide_abs(eigenvalue) : eigenvalue, wide(EIGEN_FLOOR));
    return filter.difference ? kept - eigenvalue : kept;
}

// The packed Hessian Σ weights[m] · mode_m mode_mᵀ, where a mode is 3 · nodes values.
WIDE_INLINE void wide_sum_modes(Wide *restrict hessian, const Wide *restrict weights,
                                const Wide *restrict modes, int mode_count, int nodes) {
    for (int a = 0; a < nodes; a++)
        for (int b = a; b < nodes; b++, hessian += 9) {
            Wide block[9] = {{0}};
            for (int m = 0; m < mode_count; m++) {
                const Wide *const mode = modes + m * 3 * nodes;
                UNROLL for (int i = 0; i < 3; i++) {
                    const Wide left = weights[m] * mode[3 * a + i];
                    UNROLL for (int j = 0; j < 3; j++) block[3 * i + j] += left * mode[3 * b + j];
                }
            }
            UNROLL for (int i = 0; i < 9; i++) hessian[i] = block[i];
        }
}

#endif
