#include "solvers/linalg/supernodal.h"

#include <lapacke.h>
#include <string.h>

#include "solvers/base/error.h"
#include "solvers/linalg/blas.h"
#include "solvers/linalg/blas_threads.h"

enum {
    MOST_THREADS = 8,    // each needs memory, and the top of the tree has little work for more
    LEAST_LEVEL = 10000, // values in the mean level; fewer do not repay waking the threads
};

static int threads_for(const Supernodes *plan, int offered) {
    if (plan->value_count < LEAST_LEVEL * plan->levels.count) return 1;
    return offered < MOST_THREADS ? offered : MOST_THREADS;
}

// A whole number of cache lines, so that BLAS finds every thread's aligned alike.
static size_t product_size(const Supernodal *factor) {
    return 9 * (size_t)PANEL_WIDTH * (size_t)factor->plan.most_rows;
}

static double *own_product(const Supernodal *factor) {
    return factor->products.items + (size_t)omp_get_thread_num() * product_size(factor);
}

// They are most of the memory in use, so they grow by less than an array would, and uncopied.
static ppn_status reserve_values(Supernodal *factor) {
    const size_t count = factor->plan.value_count;
    if (count <= factor->values.capacity) return PPN_OK;
    free(factor->values.items);
    memset(&factor->values, 0, sizeof factor->values);
    return ARRAY_RESIZE(&factor->values, count + count / 8);
}

ppn_status supernodal_prepare(Supernodal *factor, const cholmod_factor *symbolic, int threads) {
    TRY(supernodes_plan(&factor->plan, symbolic));
    factor->threads = threads_for(&factor->plan, threads);
    TRY(reserve_values(factor));
    TRY(ARRAY_RESIZE(&factor->places, (size_t)factor->threads * symbolic->n));
    TRY(ARRAY_RESIZE(&factor->products, (size_t)factor->threads * product_size(factor)));
    TRY(ARRAY_RESIZE(&factor->current, factor->plan.all.count));
    TRY(ARRAY_RESIZE(&factor->waiting, factor->plan.all.count));
    memset(factor->current.items, false, factor->current.count);
    return PPN_OK;
}

void supernodal_free(Supernodal *factor) {
    supernodes_free(&factor->plan);
    free(factor->values.items);
    free(factor->current.items);
    free(factor->waiting.items);
    free(factor->places.items);
    free(factor->products.items);
}

// ---- One supernode ------------------------------------------------------------------------------

// The values of a supernode or of an update, by columns.
typedef struct Dense {
    double *values;
    int stride;
} Dense;

static Dense dense_of(const Supernodal *factor, const Supernode *supernode) {
    return (Dense){factor->values.items + supernode->offset, 3 * supernode->height};
}

// The first entry of a block.
static double *block_at(Dense dense, int32_t row, int32_t column) {
    return dense.values + 3 * ((ptrdiff_t)column * dense.stride + row);
}

static void copy_columns(Dense target, const int32_t *places, Range columns,
                         const Permuted *permuted, double shift) {
    const Long *const starts = permuted->starts.items;
    for (int32_t column = columns.begin; column < columns.end; column++)
        for (int axis = 0; axis < 3; axis++) {
            double *const values = block_at(target, 0, places[column]) + axis * target.stride;
            memset(values, 0, sizeof *values * (size_t)target.stride);
            for (Long k = starts[3 * column + axis]; k < starts[3 * column + axis + 1]; k += 3)
                memcpy(values + 3 * places[permuted->rows.items[k] / 3], permuted->values.items + k,
                       sizeof(Vec3));
            values[3 * places[column] + axis] += shift;
        }
}

// The first `width` rows are also the product's columns.
static void subtract_scattered(Dense target, const int32_t *places, Dense product, const Long *rows,
                               int32_t height, int32_t width) {
    for (int32_t j = 0; j < width; j++) {
        double *const column = block_at(target, 0, places[rows[j]]);
        for (int32_t i = j; i < height; i++) {
            double *restrict const to = column + 3 * places[rows[i]];
            const double *restrict const from = block_at(product, i, j);
            for (int b = 0; b < 3; b++)
                for (int a = 0; a < 3; a++)
                    to[b * target.stride + a] -= from[b * product.stride + a];
        }
    }
}

// target −= A Bᵀ, where B is the update's rows of its supernode, and A is those and all below.
static void apply_update(Dense target, const int32_t *places, const Supernodal *factor,
                         Update update) {
    const Supernode *const source = &factor->plan.all.items[update.supernode];
    const Long *const rows = source->rows + update.rows.begin;
    const int32_t height = source->height - update.rows.begin,
                  width = update.rows.end - update.rows.begin, top = places[rows[0]];
    const bool in_place = places[rows[height - 1]] - top == height - 1; // no gaps among the rows
    const Dense from = dense_of(factor, source), product = {own_product(factor), 3 * height};
    const Dense to = in_place ? (Dense){block_at(target, top, top), target.stride} : product;
    const double *const a = block_at(from, update.rows.begin, 0);
    cblas_dgemm(BLAS_BY_COLUMNS, BLAS_PLAIN, BLAS_TRANSPOSED, 3 * height, 3 * width,
                3 * source->width, in_place ? -1 : 1, a, from.stride, a, from.stride,
                in_place ? 1 : 0, to.values, to.stride);
    if (!in_place) subtract_scattered(target, places, product, rows, height, width);
}

static void assemble_panel(Supernodal *factor, const Permuted *permuted, const Panel *panel) {
    const Supernodes *const plan = &factor->plan;
    const Supernode *const supernode = &plan->all.items[panel->supernode];
    const Dense target = dense_of(factor, supernode);
    int32_t *const places =
        factor->places.items + (size_t)omp_get_thread_num() * plan->panel_of.count;
    for (int32_t i = 0; i < supernode->height; i++) places[supernode->rows[i]] = i;
    copy_columns(target, places, panel->columns, permuted, factor->shift);
    for (int32_t i = panel->updates.begin; i < panel->updates.end; i++)
        apply_update(target, places, factor, plan->updates.items[i]);
}

static bool eliminate(Supernodal *factor, const Supernode *supernode) {
    const Dense own = dense_of(factor, supernode);
    const int size = 3 * supernode->width;
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', size, own.values, own.stride) != 0) return false;
    cblas_dtrsm(BLAS_BY_COLUMNS, BLAS_RIGHT, BLAS_LOWER, BLAS_TRANSPOSED, BLAS_NON_UNIT,
                own.stride - size, size, 1, own.values, own.stride, own.values + size, own.stride);
    return true;
}

// ---- The tree -----------------------------------------------------------------------------------

static void outdate(Supernodal *factor, Permuted *permuted, double shift) {
    bool *const current = factor->current.items, *const changed = permuted->changed.items;
    for (size_t s = 0; s < factor->plan.all.count; s++) {
        const Supernode *const supernode = &factor->plan.all.items[s];
        if (shift != factor->shift ||
            memchr(changed + supernode->first, true, (size_t)supernode->width))
            current[s] = false;
        if (!current[s] && supernode->parent != NO_PARENT) current[supernode->parent] = false;
        factor->waiting.items[s] = supernode->panel_count;
    }
    memset(changed, false, permuted->changed.count);
    factor->shift = shift;
}

// Whoever assembles a supernode's last panel eliminates it. False at a bad pivot.
static bool advance(Supernodal *factor, const Permuted *permuted, const Panel *panel) {
    const int32_t s = panel->supernode;
    if (factor->current.items[s]) return true;
    assemble_panel(factor, permuted, panel);
    if (atomic_fetch_sub(&factor->waiting.items[s], 1) > 1) return true;
    factor->current.items[s] = eliminate(factor, &factor->plan.all.items[s]);
    return factor->current.items[s];
}

static bool factor_level(Supernodal *factor, const Permuted *permuted, Range level) {
    const Supernodes *const plan = &factor->plan;
    atomic_bool definite = true;
#pragma omp parallel num_threads(factor->threads)
    {
        omp_set_num_threads(1); // for OpenBLAS, until the region ends
#pragma omp for schedule(dynamic) nowait
        for (int32_t i = level.begin; i < level.end; i++)
            if (definite &&
                !advance(factor, permuted, &plan->panels.items[plan->schedule.items[i]]))
                definite = false;
    }
    return definite;
}

bool supernodal_factor(Supernodal *factor, Permuted *permuted, double shift) {
    outdate(factor, permuted, shift);
    const int pool = blas_pool_exchange(1);
    bool definite = true;
    for (size_t i = 0; i < factor->plan.levels.count && definite; i++)
        definite = factor_level(factor, permuted, factor->plan.levels.items[i]);
    blas_pool_exchange(pool);
    return definite;
}

// ---- Solving ------------------------------------------------------------------------------------

static void substitute_forward(Vec3 *x, Vec3 *below, Dense own, const Supernode *supernode) {
    const int size = 3 * supernode->width;
    double *const part = (double *)(x + supernode->first);
    cblas_dtrsv(BLAS_BY_COLUMNS, BLAS_LOWER, BLAS_PLAIN, BLAS_NON_UNIT, size, own.values,
                own.stride, part, 1);
    cblas_dgemv(BLAS_BY_COLUMNS, BLAS_PLAIN, own.stride - size, size, 1, own.values + size,
                own.stride, part, 1, 0, (double *)below, 1);
    for (int32_t i = supernode->width; i < supernode->height; i++)
        x[supernode->rows[i]] = vec3_sub(x[supernode->rows[i]], below[i - supernode->width]);
}

static void substitute_back(Vec3 *x, Vec3 *below, Dense own, const Supernode *supernode) {
    const int size = 3 * supernode->width;
    double *const part = (double *)(x + supernode->first);
    for (int32_t i = supernode->width; i < supernode->height; i++)
        below[i - supernode->width] = x[supernode->rows[i]];
    cblas_dgemv(BLAS_BY_COLUMNS, BLAS_TRANSPOSED, own.stride - size, size, -1, own.values + size,
                own.stride, (const double *)below, 1, 1, part, 1);
    cblas_dtrsv(BLAS_BY_COLUMNS, BLAS_LOWER, BLAS_TRANSPOSED, BLAS_NON_UNIT, size, own.values,
                own.stride, part, 1);
}

void supernodal_solve(Vec3 *x, Supernodal *factor) {
    const Supernode *const all = factor->plan.all.items;
    Vec3 *const below = (Vec3 *)factor->products.items;
    const ThreadSettings before = blas_threads_exchange(BLAS_SERIAL);
    for (size_t s = 0; s < factor->plan.all.count; s++)
        substitute_forward(x, below, dense_of(factor, &all[s]), &all[s]);
    for (size_t s = factor->plan.all.count; s-- > 0;)
        substitute_back(x, below, dense_of(factor, &all[s]), &all[s]);
    blas_threads_exchange(before);
}
