#include "solvers/linalg/block_rows.h"

#include <assert.h>
#include <string.h>

#include "solvers/base/error.h"

void block_rows_free(BlockRows *rows) {
    free(rows->starts.items);
    free(rows->columns.items);
    free(rows->blocks.items);
}

// Leaves row i's start in starts[i + 1], which filling the row then moves to its end.
static void find_starts(int64_t *starts, const Matrix *matrix) {
    memset(starts, 0, sizeof *starts * ((size_t)matrix->node_count + 1));
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++) {
        for (size_t i = 0; i < layer->rows.count; i++)
            starts[layer->rows.items[i].node + 1] += layer->rows.items[i].length;
        for (size_t i = 0; i < layer->links.count; i++) starts[layer->links.items[i].column + 1]++;
    }
    int64_t next = 0;
    for (int32_t node = 0; node < matrix->node_count; node++) {
        const int64_t length = starts[node + 1] + 1;
        starts[node + 1] = next;
        next += length;
    }
}

static void append(BlockRows *rows, int32_t row, int32_t column, Mat3 block) {
    const int64_t place = rows->starts.items[row + 1]++;
    rows->columns.items[place] = column;
    rows->blocks.items[place] = block;
}

ppn_status block_rows_copy(BlockRows *rows, const Matrix *matrix) {
    const size_t count = 2 * matrix->blocks.count - (size_t)matrix->node_count;
    TRY(ARRAY_RESIZE(&rows->starts, matrix->node_count + 1));
    TRY(ARRAY_RESIZE(&rows->columns, count));
    TRY(ARRAY_RESIZE(&rows->blocks, count));
    find_starts(rows->starts.items, matrix);
    // When a row's turn comes, the earlier rows have given it all that is left of the diagonal.
    for (int32_t node = 0; node < matrix->node_count; node++) {
        append(rows, node, node, matrix->blocks.items[node]);
        RowWalk walk = matrix_walk(matrix, node);
        for (int32_t column, block; matrix_walk_next(&column, &block, &walk);) {
            append(rows, node, column, matrix->blocks.items[block]);
            append(rows, column, node, mat3_transpose(matrix->blocks.items[block]));
        }
    }
    assert((size_t)rows->starts.items[matrix->node_count] == count);
    return PPN_OK;
}
