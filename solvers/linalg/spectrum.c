#include "solvers/linalg/spectrum.h"

#include <float.h>
#include <lapacke.h>

#include "solvers/base/error.h"
#include "solvers/linalg/blas_threads.h"
#include "solvers/linalg/cholesky.h"
#include "solvers/linalg/vector.h"

enum { DENSE_NODES = 200 }; // beyond this, a few dozen sparse factorisations are quicker

static bool use_dense(const Matrix *matrix, ppn_spectrum_method method) {
    return method == PPN_SPECTRUM_DENSE ||
           (method == PPN_SPECTRUM_AUTO && matrix->node_count <= DENSE_NODES);
}

// The matrix, loaded for factorising. The dense method also gives all its eigenvalues, ascending.
typedef struct Spectrum {
    Cholesky cholesky;
    ARRAY(double) eigenvalues;
} Spectrum;

static ppn_status dense_eigenvalues(Spectrum *spectrum) {
    Cholesky *const loaded = &spectrum->cholesky;
    const lapack_int n = (lapack_int)loaded->permuted.lower.nrow, work = 64 * n;
    TRY(ARRAY_RESIZE(&spectrum->eigenvalues, n + work));
    double *const values = spectrum->eigenvalues.items;
    cholmod_dense *dense = cholmod_l_sparse_to_dense(&loaded->permuted.lower, &loaded->common);
    if (!dense) return failure_of(&loaded->common);
    const ThreadSettings before = blas_enter();
    const lapack_int failure =
        LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'N', 'L', n, dense->x, n, values, values + n, work);
    blas_leave(before);
    cholmod_l_free_dense(&dense, &loaded->common);
    return failure ? PPN_FAILED : PPN_OK;
}

// Call spectrum_close even if this fails.
static ppn_status spectrum_open(Spectrum *spectrum, const Matrix *matrix, Factorization kind,
                                ppn_spectrum_method method) {
    *spectrum = (Spectrum){0};
    cholesky_init(&spectrum->cholesky, kind);
    TRY(cholesky_load(&spectrum->cholesky, matrix));
    return use_dense(matrix, method) ? dense_eigenvalues(spectrum) : PPN_OK;
}

static ppn_status spectrum_close(Spectrum *spectrum, ppn_status status) {
    cholesky_free(&spectrum->cholesky);
    free(spectrum->eigenvalues.items);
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
    Spectrum spectrum;
    ppn_status status = spectrum_open(&spectrum, matrix, FACTOR_LDLT, method);
    const double *const values = spectrum.eigenvalues.items;
    if (status == PPN_OK && !values)
        status = sparse_counts(counts, &spectrum.cholesky, bounds, bound_count);
    for (int32_t i = 0; i < bound_count && status == PPN_OK && values; i++) {
        counts[i] = 0;
        while (counts[i] < 3 * (int64_t)matrix->node_count && values[counts[i]] < bounds[i])
            counts[i]++;
    }
    return spectrum_close(&spectrum, status);
}

// Bisects, on a log scale and up to this factor, for the least shift that lets Cholesky succeed.
static ppn_status sparse_most_negative(double *eigenvalue, Cholesky *loaded, double factor) {
    bool definite = false;
    TRY(cholesky_factor(&definite, loaded, 0));
    if (definite) return PPN_OK;
    double enough = 2 * cholmod_l_norm_sparse(&loaded->permuted.lower, 1, &loaded->common);
    if (!loaded->finite || enough < 0) return PPN_FAILED;
    double too_little = DBL_EPSILON * enough;
    while (enough > factor * too_little) {
        const double shift = sqrt(too_little) * sqrt(enough);
        TRY(cholesky_factor(&definite, loaded, shift));
        *(definite ? &enough : &too_little) = shift;
    }
    *eigenvalue = -0.5 * (too_little + enough);
    return PPN_OK;
}

ppn_status spectrum_most_negative(double *eigenvalue, const Matrix *matrix,
                                  ppn_spectrum_method method) {
    *eigenvalue = 0;
    Spectrum spectrum;
    ppn_status status = spectrum_open(&spectrum, matrix, FACTOR_LLT, method);
    const double *const values = spectrum.eigenvalues.items;
    if (status == PPN_OK && !values)
        status = sparse_most_negative(eigenvalue, &spectrum.cholesky, 1.001);
    if (status == PPN_OK && values) *eigenvalue = lesser(values[0], 0);
    return spectrum_close(&spectrum, status);
}

// Inverse iteration. With a shift just past the eigenvalue, each pass takes at least 80% from the
// share of every mode that curves upwards.
static ppn_status iterate_inversely(bool *found, Vec3 *mode, Cholesky *loaded, int32_t count) {
    enum { PASSES = 8 };
    double eigenvalue = 0;
    TRY(sparse_most_negative(&eigenvalue, loaded, 1.1));
    if (eigenvalue < 0) TRY(cholesky_factor(found, loaded, -1.1 * eigenvalue));
    for (int pass = 0; pass < PASSES && *found; pass++) {
        cholesky_substitute(mode, loaded, mode);
        const double norm = vector_max_norm(mode, count, 1);
        *found = norm > 0 && isfinite(norm);
        for (int32_t i = 0; i < count; i++) mode[i] = vec3_scale(1 / norm, mode[i]);
    }
    return PPN_OK;
}

ppn_status spectrum_lowest_mode(bool *found, Vec3 *mode, const Matrix *matrix) {
    *found = false;
    Spectrum spectrum;
    ppn_status status = spectrum_open(&spectrum, matrix, FACTOR_LLT, PPN_SPECTRUM_SPARSE);
    if (status == PPN_OK && spectrum.cholesky.finite)
        status = iterate_inversely(found, mode, &spectrum.cholesky, matrix->node_count);
    return spectrum_close(&spectrum, status);
}

ppn_status spectrum_is_definite(bool *definite, const Matrix *matrix) {
    Spectrum spectrum;
    ppn_status status = spectrum_open(&spectrum, matrix, FACTOR_LLT, PPN_SPECTRUM_SPARSE);
    if (status == PPN_OK) status = cholesky_factor(definite, &spectrum.cholesky, 0);
    return spectrum_close(&spectrum, status);
}
