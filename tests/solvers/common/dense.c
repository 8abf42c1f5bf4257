#include "tests/solvers/common/dense.h"

#include <lapacke.h>

#include "solvers/base/random.h"
#include "tests/solvers/common/checks.h"

void dense_remove_translations(Dense *vectors, Shape shape) {
    for (int k = 0; k < vectors->size; k++) {
        double *const u = vectors->m[k], sums[3] = {0};
        for (int i = 0; i < 3 * shape.translating; i++) sums[i % 3] += u[i];
        for (int i = 0; i < 3 * shape.translating; i++) u[i] -= sums[i % 3] / shape.translating;
    }
}

// Σ ± u uᵀ over random vectors u.
void dense_random(Dense *matrix, Shape shape, uint64_t *random) {
    Dense vectors = {.size = 3 * shape.nodes};
    double signs[MAX_ELEMENT_SIZE] = {0};
    for (int k = 0; k < vectors.size; k++) {
        for (int i = 0; i < vectors.size; i++) vectors.m[k][i] = random_signed(random);
        signs[k] = k % 2 ? 1 : -1;
    }
    dense_remove_translations(&vectors, shape);
    dense_compose(matrix, signs, &vectors);
}

void dense_eigen(double *values, Dense *vectors, const Dense *matrix) {
    *vectors = *matrix;
    assert_int_equal(LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'U', matrix->size, (double *)vectors->m,
                                    MAX_ELEMENT_SIZE, values),
                     0);
}

void dense_compose(Dense *matrix, const double *values, const Dense *vectors) {
    matrix->size = vectors->size;
    for (int i = 0; i < vectors->size; i++)
        for (int j = 0; j <= i; j++) {
            double sum = 0;
            for (int k = 0; k < vectors->size; k++)
                sum += values[k] * vectors->m[k][i] * vectors->m[k][j];
            matrix->m[i][j] = matrix->m[j][i] = sum;
        }
}

void dense_filter(Dense *filtered, const Dense *matrix, EigenFilter filter) {
    Dense vectors;
    double values[MAX_ELEMENT_SIZE];
    dense_eigen(values, &vectors, matrix);
    for (int k = 0; k < vectors.size; k++)
        values[k] = fmax(filter.mirror ? fabs(values[k]) : values[k], 1e-8) -
                    (filter.difference ? values[k] : 0);
    dense_compose(filtered, values, &vectors);
}

void dense_pack(double *packed, const Dense *matrix) {
    for (int row = 0; row < matrix->size; row += 3)
        for (int column = row; column < matrix->size; column += 3)
            for (int i = 0; i < 9; i++) *packed++ = matrix->m[row + i / 3][column + i % 3];
}
