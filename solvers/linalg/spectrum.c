#include "solvers/linalg/spectrum.h"

#include <float.h>
#include <lapacke.h>

#include "solvers/base/error.h"
#include "solvers/linalg/blas_threads.h"
#include "solvers/linalg/cholesky.h"

enum { DENSE_NODES = 200 }; // beyond this, a few dozen sparse factorisations are quicker

static bool use_dense(const Matrix *matrix, ppn_spectrum_method method) {
    return method == PPN_SPECTRUM_DENSE ||
           (method == PPN_SPECTRUM_AUTO && matrix->node_count <= DENSE_NODES);
}

// All eigenvalues, ascending, in memory that the caller frees.
static ppn_status dense_eigenvalues(double **values, Cholesky *loaded) {
    const lapack_int n = (lapack_int)loaded->permuted.lower.nrow, work = 64 * n;
    *values = malloc(sizeof **values * (size_t)(n + work));
    cholmod_dense *dense = cholmod_l_sparse_to_dense(&loaded->permuted.lower, &loaded->common);
    ppn_status status = *values && dense ? PPN_OK : PPN_OUT_OF_MEMORY;
    const ThreadSettings before = blas_enter();
    if (status == PPN_OK &&
        LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'N', 'L', n, dense->x, n, *values, *values + n, work))
        status = PPN_FAILED;
    blas_leave(before);
    cholmod_l_free_dense(&dense, &loaded->common);
    return status;
}

// Sylvester: H − bound · I has as many negative eigenvalues as its LDLᵀ has negative pivots.
static ppn_status sparse_count_below(int64_t *count, Cholesky *loaded, double bound) {
    *count = bound > 0 ? (int64_t)loaded->permuted.lower.nrow : 0;
    if (isinf(bound)) return PPN_OK;
    bool factored = false;
    TRY(cholesky_factor(&factored, loaded, -bound));
    if (!factored)
        TRY(cholesky_factor(&factored, loaded, 1e-12 * (fabs(bound) + 1) - bound)); // a zero pivot
    if (!factored) return PPN_FAILED;
    const SuiteSparse_long *const starts = loaded->ldlt->p;
    const double *const values = loaded->ldlt->x;
    *count = 0;
    for (size_t i = 0; i < loaded->ldlt->n; i++) *count += values[starts[i]] < 0;
    return PPN_OK;
}

// Counts rise with the bound, so between two equal ones nothing needs a factorisation.
static ppn_status sparse_count_between(int64_t *counts, Cholesky *loaded, const double *bounds,
                                       int32_t low, int32_t high) {
    if (high - low < 2) return PPN_OK;
    const int32_t middle = low + (high - low) / 2;
    counts[middle] = counts[low];
    if (counts[low] != counts[high] || bounds[middle] < bounds[low] ||
        bounds[middle] > bounds[high])
        TRY(sparse_count_below(&counts[middle], loaded, bounds[middle]));
    TRY(sparse_count_between(counts, loaded, bounds, low, middle));
    return sparse_count_between(counts, loaded, bounds, middle, high);
}

static ppn_status sparse_counts(int64_t *counts, Cholesky *loaded, const double *bounds,
                                int32_t count) {
    if (count > 0) TRY(sparse_count_below(&counts[0], loaded, bounds[0]));
    if (count > 1) TRY(sparse_count_below(&counts[count - 1], loaded, bounds[count - 1]));
    return sparse_count_between(counts, loaded, bounds, 0, count - 1);
}

ppn_status spectrum_count_below(int64_t *counts, const Matrix *matrix, const double *bounds,
                                int32_t bound_count, ppn_spectrum_method method) {
    Cholesky cholesky;
    cholesky_init(&cholesky, FACTOR_LDLT);
    double *values = NULL;
    ppn_status status = cholesky_load(&cholesky, matrix);
    if (status == PPN_OK)
        status = use_dense(matrix, method) ? dense_eigenvalues(&values, &cholesky)
                                           : sparse_counts(counts, &cholesky, bounds, bound_count);
    for (int32_t i = 0; i < bound_count && status == PPN_OK && values; i++) {
        counts[i] = 0;
        while (counts[i] < 3 * (int64_t)matrix->node_count && values[counts[i]] < bounds[i])
            counts[i]++;
    }
    free(values);
    cholesky_free(&cholesky);
    return status;
}

// Bisects, on a log scale, for the least shift that lets Cholesky succeed.
static ppn_status sparse_most_negative(double *eigenvalue, Cholesky *loaded) {
    bool definite = false;
    TRY(cholesky_factor(&definite, loaded, 0));
    if (definite) return PPN_OK;
    double enough = 2 * cholmod_l_norm_sparse(&loaded->permuted.lower, 1, &loaded->common);
    if (!loaded->finite || enough < 0) return PPN_FAILED;
    double too_little = DBL_EPSILON * enough;
    while (enough > 1.001 * too_little) {
        const double shift = sqrt(too_little) * sqrt(enough);
        TRY(cholesky_factor(&definite, loaded, shift));
        *(definite ? &enough : &too_little) = shift;
    }
    *eigenvalue = -0.5 * (too_little + enough);
    return PPN_OK;
}

ppn_status spectrum_most_negative(double *eigenvalue, const Matrix *matrix,
                                  ppn_spectrum_method method) {
    Cholesky cholesky;
    cholesky_init(&cholesky, FACTOR_LLT);
    double *values = NULL;
    *eigenvalue = 0;
    ppn_status status = cholesky_load(&cholesky, matrix);
    if (status == PPN_OK)
        status = use_dense(matrix, method) ? dense_eigenvalues(&values, &cholesky)
                                           : sparse_most_negative(eigenvalue, &cholesky);
    if (status == PPN_OK && values) *eigenvalue = lesser(values[0], 0);
    free(values);
    cholesky_free(&cholesky);
    return status;
}

ppn_status spectrum_is_definite(bool *definite, const Matrix *matrix) {
    Cholesky cholesky;
    cholesky_init(&cholesky, FACTOR_LLT);
    ppn_status status = cholesky_load(&cholesky, matrix);
    if (status == PPN_OK) status = cholesky_factor(definite, &cholesky, 0);
    cholesky_free(&cholesky);
    return status;
}
