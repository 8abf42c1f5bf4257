#include "solvers/linalg/tile_factor.h"

#include <assert.h>
#include <string.h>

#include "solvers/base/error.h"
#include "solvers/linalg/suitesparse.h"

void tile_factor_free(TileFactor *factor) {
    free(factor->places.items);
    free(factor->starts.items);
    free(factor->columns.items);
    free(factor->tiles.items);
    free(factor->targets.items);
    tree_split_free(&factor->split);
}

// The upper triangle of X + Xᵀ by columns, renumbered by `places`. NULL if memory runs out.
static cholmod_sparse *upper_pattern(const TileFactor *factor, const TilePattern *pattern,
                                     cholmod_common *common) {
    const size_t size = (size_t)factor->size;
    cholmod_triplet *pairs =
        cholmod_l_allocate_triplet(size, size, pattern->columns.count, 1, CHOLMOD_PATTERN, common);
    if (!pairs) return NULL;
    for (int32_t a = 0; a < factor->size; a++)
        for (int32_t i = pattern->starts.items[a]; i < pattern->starts.items[a + 1]; i++) {
            ((Long *)pairs->i)[i] = factor->places.items[a];
            ((Long *)pairs->j)[i] = factor->places.items[pattern->columns.items[i]];
        }
    pairs->nnz = pattern->columns.count;
    cholmod_sparse *const upper = cholmod_l_triplet_to_sparse(pairs, 0, common);
    cholmod_l_free_triplet(&pairs, common);
    return upper;
}

static bool order(TileFactor *factor, const TilePattern *pattern, Long *scratch,
                  cholmod_common *common) {
    for (int32_t a = 0; a < factor->size; a++) factor->places.items[a] = a;
    cholmod_sparse *upper = upper_pattern(factor, pattern, common);
    const bool ordered = upper && cholmod_l_amd(upper, NULL, 0, scratch, common);
    for (int32_t i = 0; i < factor->size && ordered; i++) factor->places.items[scratch[i]] = i;
    cholmod_l_free_sparse(&upper, common);
    return ordered;
}

// Column k of R has the rows on the elimination tree's paths from those of A up to k. Advances
// ends[j] for each entry of row j, and lists its column there if `columns` is given.
static void trace_columns(int32_t *ends, int32_t *columns, const cholmod_sparse *upper,
                          Long *scratch) {
    const Long *const starts = upper->p, *const rows = upper->i, size = (Long)upper->ncol;
    Long *const parents = scratch, *const visits = scratch + size;
    for (Long k = 0; k < size; k++) {
        parents[k] = -1;
        visits[k] = k;
        if (columns) columns[ends[k]] = (int32_t)k;
        ends[k]++;
        for (Long i = starts[k]; i < starts[k + 1]; i++)
            for (Long j = rows[i]; visits[j] != k; j = parents[j]) {
                if (parents[j] < 0) parents[j] = k;
                visits[j] = k;
                if (columns) columns[ends[j]] = (int32_t)k;
                ends[j]++;
            }
    }
}

static ppn_status split_rows(TileFactor *factor) {
    const int32_t *const starts = factor->starts.items, *const columns = factor->columns.items;
    TRY(ARRAY_RESIZE(&factor->split.limbs, factor->size));
    for (int32_t j = 0; j < factor->size; j++) {
        const int32_t length = starts[j + 1] - starts[j];
        // A diagonal tile costs as much as three others.
        factor->split.limbs.items[j] =
            (Limb){length > 1 ? columns[starts[j] + 1] : factor->size, .weight = length + 2};
    }
    TRY(tree_split(&factor->split));
    TRY(ARRAY_RESIZE(&factor->targets, factor->columns.count));
    for (int32_t j = 0; j < factor->size; j++)
        for (int32_t i = starts[j]; i < starts[j + 1]; i++)
            factor->targets.items[i] =
                columns[i] +
                (tree_split_spills(&factor->split, j, columns[i]) ? factor->size + 1 : 0);
    return PPN_OK;
}

static ppn_status lay_out(TileFactor *factor, const cholmod_sparse *upper, Long *scratch) {
    int32_t *const ends = factor->starts.items + 1;
    memset(factor->starts.items, 0, sizeof(int32_t) * factor->starts.count);
    trace_columns(ends, NULL, upper, scratch);
    int64_t total = 0;
    factor->products = 0;
    for (int32_t j = 0; j < factor->size; j++) {
        const int64_t length = ends[j];
        ends[j] = (int32_t)total;
        total += length;
        factor->products += length * (length + 1) / 2;
        if (total > INT32_MAX / (2 * TILE_SIZE)) return PPN_OUT_OF_MEMORY;
    }
    TRY(ARRAY_RESIZE(&factor->columns, total));
    trace_columns(ends, factor->columns.items, upper, scratch);
    return split_rows(factor);
}

ppn_status tile_factor_analyze(TileFactor *factor, const TilePattern *pattern) {
    factor->size = (int32_t)pattern->starts.count - 1;
    TRY(ARRAY_RESIZE(&factor->places, factor->size));
    TRY(ARRAY_RESIZE(&factor->starts, factor->size + 1));
    cholmod_common common;
    cholmod_l_start(&common);
    common.print = 0;
    Long *const scratch = calloc(2 * pattern->starts.count, sizeof *scratch);
    cholmod_sparse *upper = scratch && order(factor, pattern, scratch, &common)
                                ? upper_pattern(factor, pattern, &common)
                                : NULL;
    const ppn_status status = upper ? lay_out(factor, upper, scratch) : PPN_OUT_OF_MEMORY;
    cholmod_l_free_sparse(&upper, &common);
    cholmod_l_finish(&common);
    free(scratch);
    return status;
}

static Tile *find_tile(TileFactor *factor, int32_t row, int32_t column) {
    int32_t i = factor->starts.items[row];
    while (factor->columns.items[i] != column) i++;
    assert(i < factor->starts.items[row + 1]);
    return &factor->tiles.items[i];
}

static void add_tile(Tile *restrict sum, const Tile *restrict tile, bool transposed) {
    for (int i = 0; i < TILE_SIZE; i++)
        for (int j = 0; j < TILE_SIZE; j++)
            sum->m[i][tile_column(j)] +=
                transposed ? tile->m[j][tile_column(i)] : tile->m[i][tile_column(j)];
}

ppn_status tile_factor_compute(bool *definite, TileFactor *factor, const TilePattern *pattern,
                               const Tile *tiles, ppn_simd simd) {
    TRY(ARRAY_RESIZE(&factor->tiles, factor->columns.count));
    memset(factor->tiles.items, 0, sizeof(Tile) * factor->tiles.count);
    for (int32_t a = 0; a < factor->size; a++)
        for (int32_t i = pattern->starts.items[a]; i < pattern->starts.items[a + 1]; i++) {
            const int32_t row = factor->places.items[a],
                          column = factor->places.items[pattern->columns.items[i]];
            if (row <= column) add_tile(find_tile(factor, row, column), &tiles[i], false);
            if (row >= column) add_tile(find_tile(factor, column, row), &tiles[i], true);
        }
    *definite = PICK_KERNEL(simd, tile_eliminate)(factor);
    return PPN_OK;
}
