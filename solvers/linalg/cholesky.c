#include "solvers/linalg/cholesky.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/linalg/blas_threads.h"

typedef SuiteSparse_long Long;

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
    *cholesky = (Cholesky){0};
    cholmod_common *const common = &cholesky->common;
    cholmod_l_start(common);
    common->print = 0;
    // The default, a simplicial LDLᵀ, accepts indefinite matrices.
    common->final_ll = kind == FACTOR_LLT;
    common->supernodal = kind == FACTOR_LLT ? CHOLMOD_AUTO : CHOLMOD_SIMPLICIAL;
    common->quick_return_if_not_posdef = true;
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_GIVEN;
}

void cholesky_forget_pattern(Cholesky *cholesky) {
    cholmod_l_free_sparse(&cholesky->lower, &cholesky->common);
    cholmod_l_free_factor(&cholesky->factor, &cholesky->common);
}

void cholesky_free(Cholesky *cholesky) {
    cholesky_forget_pattern(cholesky);
    cholmod_l_free_dense(&cholesky->solution, &cholesky->common);
    for (int i = 0; i < 2; i++) cholmod_l_free_dense(&cholesky->workspace[i], &cholesky->common);
    cholmod_l_finish(&cholesky->common);
    free(cholesky->added.items);
}

static ppn_status failure(const Cholesky *cholesky) {
    const int status = cholesky->common.status;
    return status == CHOLMOD_OUT_OF_MEMORY || status == CHOLMOD_TOO_LARGE ? PPN_OUT_OF_MEMORY
                                                                          : PPN_FAILED;
}

static cholmod_sparse *allocate_lower(Cholesky *cholesky, size_t size, size_t entries, int type) {
    return cholmod_l_allocate_sparse(size, size, entries, true, true, -1, type, &cholesky->common);
}

// The graph of the nodes: column i lists i and then the columns of the matrix's row i, ascending.
static void list_nodes(cholmod_sparse *graph, const Matrix *matrix) {
    Long *const starts = graph->p, *const rows = graph->i, next = 0;
    for (int32_t node = 0; node < matrix->node_count; node++) {
        rows[next++] = node;
        RowWalk walk = matrix_walk(matrix, node);
        for (int32_t column, block; matrix_walk_next(&column, &block, &walk);)
            rows[next++] = column;
        starts[node + 1] = next;
    }
}

static void expand_pattern(cholmod_sparse *lower, const cholmod_sparse *graph) {
    const Long *const node_starts = graph->p, *const nodes = graph->i;
    Long *const starts = lower->p, *const rows = lower->i, next = 0;
    for (size_t column = 0; column < lower->ncol; column++) {
        for (Long k = node_starts[column / 3]; k < node_starts[column / 3 + 1]; k++)
            for (int axis = 0; axis < 3; axis++) rows[next++] = 3 * nodes[k] + axis;
        starts[column + 1] = next;
    }
}

static ppn_status list_added(IndexArray *added, const Matrix *matrix) {
    const Layer *const layer = &matrix->layers[LAYER_CHANGING];
    TRY(ARRAY_RESIZE(added, 2 * layer->links.count));
    for (int32_t node = 0; node < matrix->node_count; node++)
        for (int32_t i = layer->spans.items[node].begin; i < layer->spans.items[node].end; i++) {
            added->items[2 * i] = node;
            added->items[2 * i + 1] = layer->links.items[i].column;
        }
    return PPN_OK;
}

// Orders nodes and not unknowns, which is a ninth of the work. AMD, because METIS reseeds rand().
static ppn_status analyze(Cholesky *cholesky, const Matrix *matrix) {
    const size_t count = (size_t)matrix->node_count, blocks = matrix->blocks.count;
    cholesky_forget_pattern(cholesky);
    TRY(list_added(&cholesky->added, matrix));
    Long *const order = calloc(3 * count, sizeof *order);
    if (!order) return PPN_OUT_OF_MEMORY;
    cholmod_sparse *graph = allocate_lower(cholesky, count, blocks, CHOLMOD_PATTERN);
    if (graph) cholesky->lower = allocate_lower(cholesky, 3 * count, 9 * blocks, CHOLMOD_REAL);
    if (graph && cholesky->lower) {
        list_nodes(graph, matrix);
        expand_pattern(cholesky->lower, graph);
    }
    if (cholesky->lower && cholmod_l_amd(graph, NULL, 0, order, &cholesky->common)) {
        for (size_t i = 3 * count; i-- > 0;) order[i] = 3 * order[i / 3] + (Long)(i % 3);
        const int type = cholesky->lower->xtype;
        cholesky->lower->xtype = CHOLMOD_PATTERN; // it has no values yet
        cholesky->factor = cholmod_l_analyze_p(cholesky->lower, order, NULL, 0, &cholesky->common);
        cholesky->lower->xtype = type;
    }
    const ppn_status status = cholesky->factor ? PPN_OK : failure(cholesky);
    cholmod_l_free_sparse(&graph, &cholesky->common);
    free(order);
    cholesky->analyses++;
    return status;
}

ppn_status cholesky_analyze_with(Cholesky *cholesky, Matrix *matrix, const IndexArray *added) {
    if (cholesky->factor && added->count == cholesky->added.count &&
        memcmp(added->items, cholesky->added.items, sizeof(int32_t) * added->count) == 0)
        return PPN_OK;
    const Stencil pairs = {(int32_t)(added->count / 2), 2, added->items};
    TRY(matrix_set_pattern(matrix, LAYER_CHANGING, &pairs, 1));
    return analyze(cholesky, matrix);
}

// Block (node, other) of the matrix is block (other, node) of CHOLMOD's, transposed.
static void copy_block(double *columns, Long height, const Mat3 *block) {
    for (int axis = 0; axis < 3; axis++)
        memcpy(columns + axis * height, block->m[axis], sizeof(Vec3));
}

// False if the pattern lacks one of the node's blocks.
static bool copy_node(cholmod_sparse *lower, const Matrix *matrix, int32_t node) {
    const Long *const starts = (const Long *)lower->p + 3 * (Long)node;
    const Long height = starts[1] - starts[0], *const rows = (const Long *)lower->i + starts[0];
    double *const columns = (double *)lower->x + starts[0];
    memset(columns, 0, sizeof(Vec3) * (size_t)height);
    copy_block(columns, height, &matrix->blocks.items[node]);
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++) {
        Long place = 0;
        for (int32_t i = layer->spans.items[node].begin; i < layer->spans.items[node].end; i++) {
            while (place < height && rows[place] != 3 * (Long)layer->links.items[i].column)
                place += 3;
            if (place == height) return false;
            copy_block(columns + place, height, &matrix->blocks.items[layer->first_block + i]);
        }
    }
    return true;
}

static bool copy_values(Cholesky *cholesky, const Matrix *matrix) {
    bool fits = true, finite = true;
    const Long *const starts = cholesky->lower->p;
    const double *const values = cholesky->lower->x;
#pragma omp parallel for schedule(static) reduction(&& : fits, finite) num_threads(matrix->threads)
    for (int32_t node = 0; node < matrix->node_count; node++) {
        fits = fits && copy_node(cholesky->lower, matrix, node);
        for (Long i = starts[3 * node]; i < starts[3 * node + 3] && fits; i++)
            finite = finite && isfinite(values[i]);
    }
    cholesky->finite = finite;
    return fits;
}

ppn_status cholesky_load(Cholesky *cholesky, const Matrix *matrix) {
    if (cholesky->factor && copy_values(cholesky, matrix)) return PPN_OK;
    TRY(analyze(cholesky, matrix));
    return copy_values(cholesky, matrix) ? PPN_OK : PPN_FAILED;
}

ppn_status cholesky_factor(bool *factored, Cholesky *cholesky, double shift) {
    *factored = false;
    if (!cholesky->finite) return PPN_OK;
    const ThreadSettings before = blas_threads_exchange(BLAS_SERIAL);
    cholmod_l_factorize_p(cholesky->lower, (double[2]){shift, 0}, NULL, 0, cholesky->factor,
                          &cholesky->common);
    blas_threads_exchange(before);
    if (cholesky->common.status < CHOLMOD_OK) return failure(cholesky);
    *factored = cholesky->factor->minor == cholesky->factor->n; // a bad pivot is only a warning
    return PPN_OK;
}

ppn_status cholesky_solve(bool *solved, Vec3 *step, Cholesky *cholesky, const Matrix *matrix,
                          const Vec3 *gradient) {
    TRY(cholesky_load(cholesky, matrix));
    TRY(cholesky_factor(solved, cholesky, 0));
    if (!*solved) return PPN_OK;
    const size_t size = cholesky->factor->n;
    for (int32_t i = 0; i < matrix->node_count; i++) step[i] = vec3_scale(-1, gradient[i]);
    cholmod_dense right = {.nrow = size,
                           .ncol = 1,
                           .nzmax = size,
                           .d = size,
                           .x = step,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE};
    const ThreadSettings before = blas_threads_exchange(BLAS_SERIAL);
    const bool done =
        cholmod_l_solve2(CHOLMOD_A, cholesky->factor, &right, NULL, &cholesky->solution, NULL,
                         &cholesky->workspace[0], &cholesky->workspace[1], &cholesky->common);
    blas_threads_exchange(before);
    if (!done) return failure(cholesky);
    memcpy(step, cholesky->solution->x, sizeof(double) * size);
    return PPN_OK;
}
