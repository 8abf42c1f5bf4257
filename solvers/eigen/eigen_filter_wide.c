// eigen=batched. Translations are taken out first, so a tetrahedron's 12 × 12 becomes a 9 × 9.
//
// A filter leaves most eigenvalues as they are or, in a Hessian of low rank, at the floor. So Ĥ is
// H or floor · I, plus a few modes, and only their eigenvectors are computed.
#include "solvers/eigen/eigen_wide.h"
#include "solvers/eigen/eigenpairs_wide.h"

#define NEGLIGIBLE_WEIGHT 1e-14 // of the matrix's scale

enum { SQUARE = MAX_ELEMENT_SIZE * MAX_ELEMENT_SIZE };

// What a filter adds to H or to floor · I.
typedef struct Modes {
    WideMask from_floor;
    int count; // the most of any lane
    Wide values[MAX_ELEMENT_SIZE], vectors[SQUARE];
} Modes;

// A reflection among the k translating nodes turns their mean into node 0. Up to a translation,
// which H ignores, it carries node a to e_a − γ e_0, with γ = 1 / (√k + 1).
WIDE_INLINE void reduce(Wide *restrict reduced, const Wide *restrict packed, Shape shape) {
    const int skip = shape.translating ? 1 : 0, n = 3 * (shape.nodes - skip);
    const double gamma = 1 / (sqrt(shape.translating) + 1);
    // Block (a, b) loses γ H0b + γ Ha0 − γ² H00, of which each translating node bears a share.
    Wide shares[PPN_MAX_ELEMENT_NODES][9];
    for (int b = skip; b < shape.nodes && skip; b++) {
        const double half = b < shape.translating ? gamma / 2 : 0;
        UNROLL for (int k = 0; k < 9; k++) shares[b][k] =
            gamma * (packed[9 * b + k] - half * packed[k]);
    }
    const Wide *block = packed + 9 * skip * shape.nodes;
    for (int a = skip; a < shape.nodes; a++)
        for (int b = a; b < shape.nodes; b++, block += 9) {
            Wide *const out = reduced + 3 * (b - skip) * n + 3 * (a - skip);
            UNROLL for (int k = 0; k < 9; k++) {
                const int i = k / 3, j = k % 3;
                Wide entry = block[k];
                if (a < shape.translating) entry -= shares[b][k];
                if (b < shape.translating) entry -= shares[a][3 * j + i];
                out[j * n + i] = entry;
            }
        }
}

// The same reflection, applied to an eigenvector.
WIDE_INLINE void expand(Wide *restrict mode, const Wide *restrict reduced, Shape shape) {
    const double root = sqrt(shape.translating);
    for (int axis = 0; axis < 3; axis++) {
        Wide sum = wide(0);
        for (int a = 1; a < shape.translating; a++) sum += reduced[3 * (a - 1) + axis];
        mode[axis] = (-1 / root) * sum;
        const Wide share = (1 / (root + 1)) * mode[axis];
        for (int a = 1; a < shape.nodes; a++)
            mode[3 * a + axis] =
                reduced[3 * (a - 1) + axis] + (a < shape.translating ? share : wide(0));
    }
}

WIDE_INLINE Wide weight_of(Wide eigenvalue, WideMask from_floor, bool mirror) {
    return wide_filtered(eigenvalue, (EigenFilter){.mirror = mirror}) -
           wide_select(from_floor, wide(EIGEN_FLOOR), eigenvalue);
}

// Each lane starts from whichever of H and floor · I needs fewer modes.
WIDE_INLINE void choose_modes(Modes *modes, const Spectra *spectra, int way, Wide scale,
                              bool mirror, int n) {
    WideMask needed[2][MAX_ELEMENT_SIZE], counts[2] = {{0}};
    for (int i = 0; i < n; i++) {
        for (int side = 0; side < 2; side++) {
            const Wide weight = weight_of(scale * spectra->values[i][way], wide(side) > 0, mirror);
            needed[side][i] = ~(weight <= NEGLIGIBLE_WEIGHT * scale); // a NaN is needed
            counts[side] -= needed[side][i];
        }
    }
    modes->from_floor = counts[1] < counts[0];
    modes->count = 0;
    for (int lane = 0; lane < LANES; lane++) {
        const int count = (int)(counts[1][lane] < counts[0][lane] ? counts[1] : counts[0])[lane];
        modes->count = count > modes->count ? count : modes->count;
    }
    // Each pass takes every lane's first value that is left.
    for (int i = 0; i < n; i++)
        needed[0][i] = (modes->from_floor & needed[1][i]) | (~modes->from_floor & needed[0][i]);
    for (int m = 0; m < modes->count; m++) {
        WideMask taken = {0};
        Wide value = wide(NO_EIGENVALUE);
        for (int i = 0; i < n; i++) {
            const WideMask left = needed[0][i];
            value = wide_select(left & ~taken, spectra->values[i][way], value);
            needed[0][i] = left & taken;
            taken |= left;
        }
        modes->values[m] = value;
    }
}

// For the rare matrices on which inverse iteration fails.
static __attribute__((noinline)) void take_all_modes(Modes *modes, Tridiagonal *t, int n) {
    diagonalize(t, modes->vectors, n);
    memcpy(modes->values, t->diagonal, sizeof(Wide) * (size_t)n);
    modes->count = n;
}

// Replaces LANES Hessians by their filtered ones.
WIDE_INLINE void compose(double *hessians, const Modes *modes, Wide scale, Shape shape,
                         EigenFilter filter) {
    const int size = 3 * shape.nodes;
    Wide weights[MAX_ELEMENT_SIZE], expanded[SQUARE], packed[MAX_PACKED_STRIDE];
    for (int m = 0; m < modes->count; m++) {
        weights[m] =
            wide_select(modes->values[m] == NO_EIGENVALUE, wide(0),
                        weight_of(scale * modes->values[m], modes->from_floor, filter.mirror));
        if (shape.translating) expand(expanded + m * size, modes->vectors + m * (size - 3), shape);
    }
    wide_sum_modes(packed, weights, shape.translating ? expanded : modes->vectors, modes->count,
                   shape.nodes);

    // The translations get the floor from either side, as they do under LAPACK.
    const Wide everywhere = wide_select(modes->from_floor, wide(EIGEN_FLOOR), wide(0));
    for (int a = 0; a < shape.nodes; a++) {
        Wide *const row = packed + packed_index(shape.nodes, 3 * a, 3 * a);
        UNROLL for (int i = 0; i < 3; i++) row[4 * i] += everywhere;
        for (int b = a; b < shape.translating; b++) {
            UNROLL for (int i = 0; i < 3; i++) row[9 * (b - a) + 4 * i] +=
                (EIGEN_FLOOR - everywhere) * (1.0 / shape.translating);
        }
    }
    const Wide kept = wide_select(modes->from_floor, wide(0), wide(1)) - (double)filter.difference;
    wide_update(hessians, packed_stride(shape.nodes), kept, packed, packed_size(shape.nodes));
}

// Filters at most WAYS · LANES Hessians, which have n rows without their translations.
WIDE_INLINE void filter_ways(double *hessians, int count, Shape shape, EigenFilter filter, int n) {
    const int stride = packed_stride(shape.nodes), ways = (count + LANES - 1) / LANES;
    Wide matrices[WAYS * SQUARE], scales[WAYS], floors[WAYS];
    Tridiagonal forms[WAYS];
    for (int way = 0; way < ways; way++) {
        const double *records[LANES];
        for (int lane = 0, first = way * LANES; lane < LANES; lane++)
            records[lane] = hessians + (first + lane < count ? first + lane : first) * stride;
        Wide packed[MAX_PACKED_STRIDE], *const matrix = matrices + way * n * n;
        wide_load(packed, records, packed_size(shape.nodes));
        reduce(matrix, packed, shape);
        scales[way] = normalize_matrix(matrix, n);
        floors[way] = EIGEN_FLOOR / scales[way];
        tridiagonalize(&forms[way], matrix, n);
    }
    Spectra spectra;
    find_eigenvalues(&spectra, forms, floors, ways, n);
    for (int way = 0; way < ways; way++) {
        Modes modes;
        choose_modes(&modes, &spectra, way, scales[way], filter.mirror, n);
        if (!find_eigenvectors(modes.vectors, &forms[way], modes.values, modes.count, n))
            take_all_modes(&modes, &forms[way], n);
        reflect_back(modes.vectors, modes.count, matrices + way * n * n, n);
        compose(hessians + way * LANES * stride, &modes, scales[way], shape, filter);
    }
}

void KERNEL(filter_batched)(double *hessians, int count, Shape shape, EigenFilter filter) {
    const int n = 3 * (shape.translating ? shape.nodes - 1 : shape.nodes);
    for (int first = 0; first < count && n > 0; first += WAYS * LANES) {
        double *const some = hessians + first * packed_stride(shape.nodes);
        const int size = count - first < WAYS * LANES ? count - first : WAYS * LANES;
        // The sizes of solids, membranes and most collisions get loops of known length.
        if (shape.nodes == 4 && shape.translating == 4)
            filter_ways(some, size, (Shape){4, 4}, filter, 9);
        else if (n == 6)
            filter_ways(some, size, shape, filter, 6);
        else if (n == 9)
            filter_ways(some, size, shape, filter, 9);
        else
            filter_ways(some, size, shape, filter, n);
    }
}
