// eigen=batched. Translations are taken out first, so a tetrahedron's 12 × 12 becomes a 9 × 9.
#include "solvers/linalg/eigen_wide.h"

// A reflection among the k translating nodes turns their mean into node 0. Up to a translation,
// which H ignores, it carries node a to e_a − γ e_0, with γ = 1 / (√k + 1).
WIDE_INLINE void reduce(Wide *restrict reduced, const Wide *restrict packed, Shape shape) {
    const int skip = shape.translating ? 3 : 0, n = 3 * shape.nodes - skip;
    const double gamma = 1 / (sqrt(shape.translating) + 1);
    UNROLL for (int i = skip; i < n + skip; i++) {
        UNROLL for (int j = skip; j <= i; j++) {
            Wide entry = packed[packed_index(shape.nodes, i, j)];
            if (j < 3 * shape.translating)
                entry -= gamma * packed[packed_index(shape.nodes, i, j % 3)];
            if (i < 3 * shape.translating)
                entry -= gamma * (packed[packed_index(shape.nodes, i % 3, j)] -
                                  gamma * packed[packed_index(shape.nodes, i % 3, j % 3)]);
            reduced[(i - skip) * n + j - skip] = entry;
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

WIDE_INLINE void filter_shape(double *hessians, int count, Shape shape, EigenFilter filter) {
    enum { SQUARE = MAX_ELEMENT_SIZE * MAX_ELEMENT_SIZE };
    const int size = 3 * shape.nodes, n = shape.translating ? size - 3 : size;
    const int stride = packed_stride(shape.nodes);
    Wide packed[MAX_PACKED_STRIDE], matrix[SQUARE], vectors[SQUARE], weights[MAX_ELEMENT_SIZE];
    for (int first = 0; first < count; first += LANES) {
        const double *records[LANES];
        for (int lane = 0; lane < LANES; lane++)
            records[lane] = hessians + (first + lane < count ? first + lane : first) * stride;
        wide_load(packed, records, packed_size(shape.nodes));
        reduce(matrix, packed, shape);
        wide_eigen(weights, vectors, matrix, n);
        for (int m = 0; m < n; m++) {
            weights[m] = wide_filtered(weights[m], filter);
            if (shape.translating) expand(matrix + m * size, vectors + m * n, shape);
        }
        wide_sum_modes(packed, weights, shape.translating ? matrix : vectors, n, shape.nodes);
        // The translations get the floor too, as they do under LAPACK.
        for (int i = 0; i < 3 * shape.translating; i++)
            for (int j = i; j < 3 * shape.translating; j += 3)
                packed[packed_index(shape.nodes, i, j)] += EIGEN_FLOOR / shape.translating;
        wide_store(hessians + first * stride, stride, packed, packed_size(shape.nodes));
    }
}

void KERNEL(filter_batched)(double *hessians, int count, Shape shape, EigenFilter filter) {
    // The shapes of solids and membranes get loops of known length.
    if (shape.nodes == 4 && shape.translating == 4)
        filter_shape(hessians, count, (Shape){4, 4}, filter);
    else if (shape.nodes == 3 && shape.translating == 3)
        filter_shape(hessians, count, (Shape){3, 3}, filter);
    else if (shape.nodes >= 1)
        filter_shape(hessians, count, shape, filter);
}
