// A few eigenpairs of normalised tridiagonal matrices, one to a lane: all eigenvalues by QL sweeps
// without roots or vectors, then the chosen eigenvectors by inverse iteration.
#ifndef PPN_EIGEN_EIGENPAIRS_WIDE_H
#define PPN_EIGEN_EIGENPAIRS_WIDE_H

#include "solvers/eigen/householder_wide.h"

// A sweep is one long chain of divisions, so this many are interleaved.
enum { WAYS = LANES == 8 ? 2 : 4 };

enum { UNSHIFTED_SWEEPS = 2 };

#define LOOSE_COUPLING 1e-25 // dropping it moves no eigenvalue by more than its root
#define NO_EIGENVALUE 1e3    // far beyond those of a normalised matrix

// Matrices on their way to diagonal form.
typedef struct Spectra {
    Wide values[MAX_ELEMENT_SIZE + 1][WAYS];
    Wide couplings[MAX_ELEMENT_SIZE + 1][WAYS]; // the squares of the off-diagonal
} Spectra;

WIDE_INLINE bool any_coupled(const Spectra *s, int i) {
    WideMask coupled = {0};
    UNROLL for (int way = 0; way < WAYS; way++) coupled |= s->couplings[i][way] > LOOSE_COUPLING;
    return wide_lanes(coupled) != 0;
}

// Wilkinson's shift. A lane that is done with row `first` goes on to the next.
WIDE_INLINE Wide next_shift(Spectra *s, int first, int way) {
    const WideMask coupled = s->couplings[first][way] > LOOSE_COUPLING;
    const Wide top = wide_select(coupled, s->values[first][way], s->values[first + 1][way]);
    const Wide next = wide_select(coupled, s->values[first + 1][way], s->values[first + 2][way]);
    const Wide coupling =
        wide_select(coupled, s->couplings[first][way], s->couplings[first + 1][way]);
    s->couplings[first][way] = wide_select(coupled, coupling, wide(0));
    const Wide half = 0.5 * (next - top);
    return top - coupling / (half + wide_copysign(wide_sqrt(half * half + coupling + 1e-80), half));
}

// One QL step on rows first..last, after Pal, Walker and Kahan, with its divisions merged into one.
// The tiny terms keep the pivots from 0 and the couplings from underflow.
WIDE_INLINE void root_free_sweep(Spectra *s, int first, int last, bool shifted) {
    Wide shift[WAYS], gamma[WAYS], pivot[WAYS], sine[WAYS]; // the last two are squares
    UNROLL for (int way = 0; way < WAYS; way++) {
        shift[way] = shifted ? next_shift(s, first, way) : wide(0);
        gamma[way] = s->values[last][way] - shift[way] + 1e-30;
        pivot[way] = gamma[way] * gamma[way];
        sine[way] = wide(0);
    }
    for (int i = last - 1; i >= first; i--) {
        UNROLL for (int way = 0; way < WAYS; way++) {
            const Wide value = s->values[i][way], coupling = s->couplings[i][way];
            const Wide p = pivot[way], length = p + coupling, both = 1 / (length * p);
            const Wide inverse = p * both, before = gamma[way];
            const Wide turned = p * (value - shift[way]) - coupling * before + 1e-30 * p;
            s->couplings[i + 1][way] = sine[way] * length + 1e-60;
            sine[way] = coupling * inverse;
            gamma[way] = turned * inverse;
            pivot[way] = turned * turned * both;
            s->values[i + 1][way] = before + (value - gamma[way]);
        }
    }
    UNROLL for (int way = 0; way < WAYS; way++) {
        s->couplings[first][way] = sine[way] * pivot[way];
        s->values[first][way] = shift[way] + gamma[way];
    }
}

// Whether all eigenvalues of the rows from `first` on are above the bounds, by the pivots' signs.
WIDE_INLINE bool rest_is_above(const Spectra *s, const Wide *bounds, int count, int first, int n) {
    for (int way = 0; way < count; way++) {
        Wide eliminated = wide(0);
        for (int i = first; i < n; i++) {
            const Wide pivot = s->values[i][way] - bounds[way] - eliminated;
            if (wide_lanes(pivot <= 0)) return false;
            eliminated = s->couplings[i][way] / pivot;
        }
    }
    return true;
}

// The eigenvalues of `count` ≤ WAYS matrices, in no particular order. Once at least half are known
// to be above their bound, those are left as any values above it.
static void find_eigenvalues(Spectra *s, const Tridiagonal *matrices, const Wide *bounds, int count,
                             int n) {
    for (int way = 0; way < WAYS; way++) {
        const Tridiagonal *const t = &matrices[way < count ? way : 0];
        for (int i = 0; i < n; i++) {
            s->values[i][way] = t->diagonal[i];
            s->couplings[i][way] = t->off[i] * t->off[i];
        }
        s->values[n][way] = wide(0);
    }
    for (int first = 0, last = n - 1, sweeps = 0; first < last; first++) {
        if (2 * first <= n && rest_is_above(s, bounds, count, first, n)) return;
        for (; any_coupled(s, first) && sweeps < 30 * n; sweeps++) {
            while (!any_coupled(s, last - 1)) last--;
            // Without a shift the smallest eigenvalues rise to the top, where they are found first.
            root_free_sweep(s, first, last, sweeps >= UNSHIFTED_SWEEPS);
        }
    }
}

// The factors L D Lᵀ of T − λ I. λ is missed by more than its round-off, so that all directions of
// a repeated eigenvalue grow alike.
WIDE_INLINE void factor_shifted(Wide *restrict lower, Wide *restrict inverses, const Tridiagonal *t,
                                const Wide *values, int count, int n) {
    for (int i = 0; i < n; i++) {
        for (int m = 0; m < count; m++) {
            Wide pivot = t->diagonal[i] - (values[m] - 1e-14);
            if (i > 0) pivot -= t->off[i - 1] * lower[m * n + i - 1];
            inverses[m * n + i] = 1 / (pivot + 1e-30);
            lower[m * n + i] = t->off[i] * inverses[m * n + i];
        }
    }
}

WIDE_INLINE void solve_shifted(Wide *restrict x, const Wide *lower, const Wide *inverses, int n) {
    for (int i = 1; i < n; i++) x[i] -= lower[i - 1] * x[i - 1];
    for (int i = 0; i < n; i++) x[i] *= inverses[i];
    for (int i = n - 2; i >= 0; i--) x[i] -= lower[i] * x[i + 1];
}

// In two halves, since the sum's latency is what it costs.
WIDE_INLINE Wide wide_dot(const Wide *a, const Wide *b, int n) {
    Wide sums[2] = {a[0] * b[0], a[1] * b[1]};
    for (int i = 2; i < n; i++) sums[i % 2] += a[i] * b[i];
    return sums[0] + sums[1];
}

// |T x − λ x|²
WIDE_INLINE Wide squared_residual(const Tridiagonal *t, Wide value, const Wide *x, int n) {
    Wide residual[MAX_ELEMENT_SIZE];
    for (int i = 0; i < n; i++) {
        residual[i] = (t->diagonal[i] - value) * x[i];
        if (i > 0) residual[i] += t->off[i - 1] * x[i - 1];
        if (i + 1 < n) residual[i] += t->off[i] * x[i + 1];
    }
    return wide_dot(residual, residual, n);
}

// Orthonormal eigenvectors for `values`, of which a lane's last may be NO_EIGENVALUE. Inverse
// iteration can fail in a cluster, so this is true only if the residuals prove them right.
WIDE_INLINE bool find_eigenvectors(Wide *restrict vectors, const Tridiagonal *t, const Wide *values,
                                   int count, int n) {
    Wide lower[MAX_ELEMENT_SIZE * MAX_ELEMENT_SIZE], inverses[MAX_ELEMENT_SIZE * MAX_ELEMENT_SIZE];
    factor_shifted(lower, inverses, t, values, count, n);
    uint32_t random = 1;
    for (int i = 0; i < count * n; i++) vectors[i] = wide((int32_t)(random *= 2891336453U));
    for (int pass = 0; pass < 2; pass++)
        for (int m = 0; m < count; m++)
            solve_shifted(vectors + m * n, lower + m * n, inverses + m * n, n);

    WideMask right = ~(WideMask){0};
    for (int m = 0; m < count; m++) {
        Wide *const x = vectors + m * n;
        const Wide before = wide_dot(x, x, n);
        for (const Wide *other = vectors; other < x; other += n) {
            const Wide along = wide_dot(x, other, n);
            for (int i = 0; i < n; i++) x[i] -= along * other[i];
        }
        const Wide squared = wide_dot(x, x, n), inverse = 1 / wide_sqrt(squared + 1e-200);
        // Gram–Schmidt leaves a vector orthogonal unless it cancels nearly all of it.
        right &=
            ((squared_residual(t, values[m], x, n) < 1e-24 * squared) & (squared > 1e-7 * before)) |
            (values[m] == NO_EIGENVALUE);
        for (int i = 0; i < n; i++) x[i] *= inverse;
    }
    return wide_lanes(~right) == 0;
}

#endif
