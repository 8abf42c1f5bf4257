#include "solvers/linalg/cholesky.h"

#include <assert.h>

#include "solvers/base/error.h"
#include "solvers/linalg/blas_threads.h"

ppn_status cholesky_check_version(ppn_error *error) {
    int loaded[3];
    cholmod_l_version(loaded);
    if (loaded[0] == CHOLMOD_MAIN_VERSION) return PPN_OK;
    return FAIL(error, PPN_FAILED,
                "ppn was built with the cholmod.h of CHOLMOD %d.%d, but has loaded CHOLMOD %d.%d; "
                "check LD_LIBRARY_PATH, or build it again",
                CHOLMOD_MAIN_VERSION, CHOLMOD_SUB_VERSION, loaded[0], loaded[1]);
}

void cholesky_init(Cholesky *cholesky, Factorization kind) {
    *cholesky = (Cholesky){.kind = kind};
    cholmod_common *const common = &cholesky->common;
    cholmod_l_start(common);
    common->print = 0;
    common->supernodal = kind == FACTOR_LLT ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
    common->quick_return_if_not_posdef = true;
    common->metis_memory = 2; // METIS ends the program if memory runs out, so CHOLMOD tries first
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_GIVEN;
    // The widths up to which supernodes are merged are meant for unknowns.
    for (size_t i = 0; i < COUNT_OF(common->nrelax); i++) common->nrelax[i] /= 3;
}

void cholesky_free(Cholesky *cholesky) {
    cholmod_common *const common = &cholesky->common;
    cholmod_l_free_factor(&cholesky->ldlt, common);
    cholmod_l_free_factor(&cholesky->symbolic, common);
    cholmod_l_free_sparse(&cholesky->pattern, common);
    cholmod_l_finish(common);
    llt_factor_free(&cholesky->llt);
    permuted_free(&cholesky->permuted);
    elimination_tree_free(&cholesky->ordering.tree);
    free(cholesky->blocks.items);
    substitution_free(&cholesky->substitution);
}

ppn_status cholesky_code(Codec *codec, Cholesky *cholesky, int32_t node_count) {
    if (codec->reading) cholesky->prepared = false;
    return ordering_code(codec, &cholesky->ordering, node_count);
}

// ---- Loading ------------------------------------------------------------------------------------

// Column i lists i and then the columns of the matrix's row i, ascending.
static ppn_status take_pattern(Cholesky *cholesky, const Matrix *matrix) {
    const size_t count = (size_t)matrix->node_count;
    TRY(ARRAY_RESIZE(&cholesky->blocks, matrix->blocks.count));
    cholmod_l_free_sparse(&cholesky->pattern, &cholesky->common);
    cholesky->pattern = cholmod_l_allocate_sparse(count, count, matrix->blocks.count, true, true,
                                                  -1, CHOLMOD_PATTERN, &cholesky->common);
    if (!cholesky->pattern) return failure_of(&cholesky->common);
    Long *const starts = cholesky->pattern->p, *const rows = cholesky->pattern->i, next = 0;
    for (int32_t node = 0; node < matrix->node_count; node++) {
        rows[next++] = node;
        RowWalk walk = matrix_walk(matrix, node);
        for (int32_t column, block; matrix_walk_next(&column, &block, &walk); next++) {
            rows[next] = column;
            cholesky->blocks.items[next] = block;
        }
        starts[node + 1] = next;
    }
    assert((size_t)next == matrix->blocks.count);
    return PPN_OK;
}

static bool has_pattern(const Cholesky *cholesky, const Matrix *matrix) {
    if (cholesky->pattern->ncol != (size_t)matrix->node_count) return false;
    const Long *const starts = cholesky->pattern->p, *const rows = cholesky->pattern->i;
    for (int32_t node = 0; node < matrix->node_count; node++) {
        Long next = starts[node] + 1;
        RowWalk walk = matrix_walk(matrix, node);
        for (int32_t column, block; matrix_walk_next(&column, &block, &walk); next++)
            if (next == starts[node + 1] || rows[next] != column ||
                cholesky->blocks.items[next] != block)
                return false;
        if (next != starts[node + 1]) return false;
    }
    return true;
}

// Brings the order and its analysis up to the matrix.
static ppn_status analyze(Cholesky *cholesky, const Matrix *matrix) {
    Ordering *const ordering = &cholesky->ordering;
    const bool ordered = ordering->tree.nodes.count == (size_t)matrix->node_count;
    if (!cholesky->prepared || !has_pattern(cholesky, matrix)) {
        cholesky->prepared = false;
        TRY(take_pattern(cholesky, matrix));
        if (ordered)
            TRY(ordering_analyze(&cholesky->symbolic, ordering, cholesky->pattern,
                                 &cholesky->common));
        cholesky->analyses++;
    }
    if (ordered && !ordering_is_stale(ordering, cholesky->symbolic)) return PPN_OK;
    cholesky->prepared = false;
    cholesky->orderings++;
    TRY(ordering_renew(ordering, cholesky->pattern, &cholesky->common));
    return ordering_analyze(&cholesky->symbolic, ordering, cholesky->pattern, &cholesky->common);
}

// A new factor is symbolic and in the natural order, and lacks only its columns' heights.
static ppn_status prepare_ldlt(Cholesky *cholesky) {
    cholmod_l_free_factor(&cholesky->ldlt, &cholesky->common);
    cholesky->ldlt = cholmod_l_allocate_factor(cholesky->permuted.lower.ncol, &cholesky->common);
    if (!cholesky->ldlt) return failure_of(&cholesky->common);
    const Long *const node_heights = cholesky->symbolic->ColCount;
    Long *const heights = cholesky->ldlt->ColCount;
    for (size_t i = 0; i < cholesky->ldlt->n; i++)
        heights[i] = 3 * node_heights[i / 3] - (Long)(i % 3);
    return PPN_OK;
}

static ppn_status prepare(Cholesky *cholesky, const Matrix *matrix) {
    const cholmod_factor *const symbolic = cholesky->symbolic;
    TRY(permuted_arrange(&cholesky->permuted, matrix, symbolic->Perm));
    if (cholesky->kind == FACTOR_LDLT) return prepare_ldlt(cholesky);
    TRY(llt_factor_expand(&cholesky->llt, symbolic));
    return substitution_prepare(&cholesky->substitution, symbolic);
}

ppn_status cholesky_load(Cholesky *cholesky, const Matrix *matrix) {
    TRY(analyze(cholesky, matrix));
    if (!cholesky->prepared) TRY(prepare(cholesky, matrix));
    cholesky->prepared = true;
    cholesky->threads = matrix->threads;
    cholesky->finite = permuted_fill(&cholesky->permuted, matrix);
    return PPN_OK;
}

// ---- Factorising and solving --------------------------------------------------------------------

ppn_status cholesky_factor(bool *factored, Cholesky *cholesky, double shift) {
    assert(cholesky->prepared);
    *factored = false;
    if (!cholesky->finite) return PPN_OK;
    cholmod_common *const common = &cholesky->common;
    cholmod_sparse *const lower = &cholesky->permuted.lower;
    cholmod_factor *const factor =
        cholesky->kind == FACTOR_LLT ? &cholesky->llt.factor : cholesky->ldlt;
    double beta[2] = {shift, 0};
    const ThreadSettings before = blas_enter();
    if (cholesky->kind == FACTOR_LLT)
        cholmod_l_super_numeric(lower, NULL, beta, factor, common);
    else
        cholmod_l_factorize_p(lower, beta, NULL, 0, factor, common);
    blas_leave(before);
    if (common->status < CHOLMOD_OK) return failure_of(common);
    *factored = factor->minor == factor->n; // a bad pivot is only a warning
    if (*factored) ordering_charge(&cholesky->ordering, cholesky->symbolic);
    return PPN_OK;
}

void cholesky_substitute(Vec3 *step, Cholesky *cholesky, const Vec3 *gradient) {
    const int32_t *const ranks = cholesky->permuted.ranks.items;
    Vec3 *const solution = cholesky->substitution.x.items;
    assert(cholesky->llt.factor.minor == cholesky->llt.factor.n);
    for (size_t i = 0; i < cholesky->symbolic->n; i++)
        solution[ranks[i]] = vec3_scale(-1, gradient[i]);
    substitution_run(&cholesky->substitution, cholesky->llt.values.items, cholesky->threads);
    for (size_t i = 0; i < cholesky->symbolic->n; i++) step[i] = solution[ranks[i]];
}

ppn_status cholesky_solve(bool *solved, Vec3 *step, Cholesky *cholesky, const Matrix *matrix,
                          const Vec3 *gradient) {
    assert(cholesky->kind == FACTOR_LLT);
    TRY(cholesky_load(cholesky, matrix));
    TRY(cholesky_factor(solved, cholesky, 0));
    if (*solved) cholesky_substitute(step, cholesky, gradient);
    return PPN_OK;
}
