// Small symmetric eigenproblems, one to a lane: Householder reduction, then shifted QL sweeps.
#ifndef PPN_LINALG_EIGEN_WIDE_H
#define PPN_LINALG_EIGEN_WIDE_H

#include "solvers/linalg/eigen_filter.h"
#include "solvers/linalg/wide.h"

// Reflects the lower triangle of `a` to a matrix that is tridiagonal in the rows of `basis`.
WIDE_INLINE void tridiagonalize(Wide *restrict diagonal, Wide *restrict off, Wide *restrict basis,
                                Wide *restrict a, int n) {
    Wide weights[MAX_ELEMENT_SIZE], w[MAX_ELEMENT_SIZE];
    for (int k = 0; k < n - 2; k++) {
        Wide *const v = a + k * n; // the unused upper triangle keeps the reflectors
        Wide squared = wide(0);
        for (int i = k + 1; i < n; i++) {
            v[i] = a[i * n + k];
            squared += v[i] * v[i];
            w[i] = wide(0);
        }
        off[k] = -wide_copysign(wide_sqrt(squared), v[k + 1]);
        const WideMask needed = squared > 1e-60;
        weights[k] = wide_select(needed, 1 / (squared - off[k] * v[k + 1]), wide(0));
        v[k + 1] -= off[k];

        for (int i = k + 1; i < n; i++) {
            Wide row = a[i * n + i] * v[i];
            for (int j = k + 1; j < i; j++) {
                row += a[i * n + j] * v[j];
                w[j] += a[i * n + j] * v[i];
            }
            w[i] += row;
        }
        Wide along = wide(0);
        for (int i = k + 1; i < n; i++) along += v[i] * w[i];
        along *= 0.5 * weights[k];
        for (int i = k + 1; i < n; i++) w[i] = weights[k] * (w[i] - along * v[i]);
        for (int i = k + 1; i < n; i++)
            for (int j = k + 1; j <= i; j++)
                a[i * n + j] = a[i * n + j] - v[i] * w[j] - w[i] * v[j];
    }
    off[n - 2] = a[(n - 1) * n + n - 2];
    off[n - 1] = wide(0);

    for (int i = 0; i < n; i++) {
        diagonal[i] = a[i * n + i];
        for (int j = 0; j < n; j++) basis[i * n + j] = wide(i == j);
    }
    for (int k = n - 3; k >= 0; k--) {
        const Wide *const v = a + k * n;
        for (int row = k + 1; row < n; row++) {
            Wide along = wide(0);
            for (int i = k + 1; i < n; i++) along += v[i] * basis[row * n + i];
            along *= weights[k];
            for (int i = k + 1; i < n; i++) basis[row * n + i] -= along * v[i];
        }
    }
}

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

// Decomposes the lower triangle of the n × n matrix `a`, which it overwrites; n ≥ 2. The rows of
// `vectors` are the eigenvectors, in no particular order.
WIDE_INLINE void wide_eigen(Wide *restrict values, Wide *restrict vectors, Wide *restrict a,
                            int n) {
    Wide scale = wide(1e-280), off[MAX_ELEMENT_SIZE];
    for (int i = 0; i < n; i++) {
        Wide row = wide(0);
        for (int j = 0; j <= i; j++) row += wide_abs(a[i * n + j]);
        scale = wide_max(row, scale);
    }
    const Wide inverse = 1 / scale;
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++) a[i * n + j] *= inverse;
    tridiagonalize(values, off, vectors, a, n);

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
    for (int i = 0; i < n; i++) values[i] *= scale;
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
