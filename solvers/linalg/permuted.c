#include "solvers/linalg/permuted.h"

#include <assert.h>
#include <string.h>

#include "solvers/base/error.h"

static ppn_status reserve(Permuted *permuted, const Matrix *matrix) {
    const size_t size = 3 * (size_t)matrix->node_count, entries = 9 * matrix->blocks.count;
    TRY(ARRAY_RESIZE(&permuted->starts, size + 1));
    TRY(ARRAY_RESIZE(&permuted->rows, entries));
    TRY(ARRAY_RESIZE(&permuted->values, entries));
    TRY(ARRAY_RESIZE(&permuted->sources, matrix->blocks.count));
    TRY(ARRAY_RESIZE(&permuted->ranks, matrix->node_count));
    TRY(ARRAY_RESIZE(&permuted->heights, matrix->node_count));
    permuted->lower = (cholmod_sparse){.nrow = size,
                                       .ncol = size,
                                       .nzmax = entries,
                                       .p = permuted->starts.items,
                                       .i = permuted->rows.items,
                                       .x = permuted->values.items,
                                       .stype = -1,
                                       .itype = CHOLMOD_LONG,
                                       .xtype = CHOLMOD_REAL,
                                       .dtype = CHOLMOD_DOUBLE,
                                       .packed = true};
    return PPN_OK;
}

// Appends the block of two nodes to the columns of the earlier one, or only counts it.
static void visit_block(Permuted *permuted, int32_t node, int32_t other, int32_t block, bool list) {
    const int32_t own = permuted->ranks.items[node], theirs = permuted->ranks.items[other];
    const bool transposed = theirs < own;
    const int32_t column = transposed ? theirs : own, row = transposed ? own : theirs;
    const int32_t place = permuted->heights.items[column]++;
    if (!list) return;
    const Long *const starts = permuted->starts.items + 3 * column;
    permuted->sources.items[starts[0] / 9 + place] = (BlockSource){block, transposed};
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++) permuted->rows.items[starts[j] + 3 * place + i] = 3 * row + i;
}

static void visit_blocks(Permuted *permuted, const Matrix *matrix, bool list) {
    memset(permuted->heights.items, 0, sizeof(int32_t) * permuted->heights.count);
    for (int32_t node = 0; node < matrix->node_count; node++) {
        visit_block(permuted, node, node, node, list);
        RowWalk walk = matrix_walk(matrix, node);
        for (int32_t other, block; matrix_walk_next(&other, &block, &walk);)
            visit_block(permuted, node, other, block, list);
    }
}

ppn_status permuted_arrange(Permuted *permuted, const Matrix *matrix, const Long *order) {
    TRY(reserve(permuted, matrix));
    for (int32_t rank = 0; rank < matrix->node_count; rank++)
        permuted->ranks.items[order[rank]] = rank;
    visit_blocks(permuted, matrix, false);
    Long *const starts = permuted->starts.items;
    for (size_t column = 0; column < permuted->lower.ncol; column++)
        starts[column + 1] = starts[column] + 3 * permuted->heights.items[column / 3];
    assert((size_t)starts[permuted->lower.ncol] == permuted->values.count);
    visit_blocks(permuted, matrix, true);
    return PPN_OK;
}

// A row of the matrix's upper triangle is a column of the lower one.
static bool fill_node(Permuted *permuted, const Mat3 *blocks, int32_t rank) {
    const Long *const starts = permuted->starts.items + 3 * rank;
    const BlockSource *const sources = permuted->sources.items + starts[0] / 9;
    bool finite = true;
    for (int32_t place = 0; place < permuted->heights.items[rank]; place++) {
        const Mat3 *const block = &blocks[sources[place].block];
        for (int j = 0; j < 3; j++)
            for (int i = 0; i < 3; i++) {
                const double value = sources[place].transposed ? block->m[i][j] : block->m[j][i];
                permuted->values.items[starts[j] + 3 * place + i] = value;
                finite &= isfinite(value) != 0;
            }
    }
    return finite;
}

bool permuted_fill(Permuted *permuted, const Matrix *matrix) {
    assert(permuted->sources.count == matrix->blocks.count);
    bool finite = true;
#pragma omp parallel for schedule(static) reduction(&& : finite) num_threads(matrix->threads)
    for (int32_t rank = 0; rank < matrix->node_count; rank++)
        finite = finite && fill_node(permuted, matrix->blocks.items, rank);
    return finite;
}

void permuted_free(Permuted *permuted) {
    free(permuted->starts.items);
    free(permuted->rows.items);
    free(permuted->values.items);
    free(permuted->sources.items);
    free(permuted->ranks.items);
    free(permuted->heights.items);
}
