// A symmetric sparse matrix of 3 × 3 blocks, of which the diagonal and the upper triangle are
// stored.
//
// Rows are cut into chunks, whose number depends on the size alone. A thread owns whole chunks. In
// a product each block also acts transposed on the row of its column; where that row is in another
// chunk, the result waits in a ghost entry of the vector until that chunk collects it.
#ifndef PPN_LINALG_MATRIX_H
#define PPN_LINALG_MATRIX_H

#include "solvers/base/array.h"
#include "solvers/base/parallel.h"
#include "solvers/base/vec3.h"

// Elements of `size` nodes each: every two nodes of an element are coupled.
typedef struct Stencil {
    int32_t count;
    int size;
    const int32_t *nodes;
} Stencil;

typedef struct Link {
    int32_t column;
    int32_t target; // the column, or its ghost
} Link;

typedef struct Row {
    int32_t node;
    int32_t length;
} Row;

typedef struct Chunk {
    Range rows;     // in Layer.rows; sorted by length, which makes the inner loop predictable
    Range links;    // in Layer.links, row after row
    Range incoming; // in Layer.incoming
} Chunk;

// The pattern of some of the blocks above the diagonal.
typedef struct Layer {
    int32_t first_block; // link i is block first_block + i
    ARRAY(Chunk) chunks;
    ARRAY(Row) rows;
    ARRAY(Link) links;
    ARRAY(Link) incoming; // the ghosts, by the chunk that collects them
    ARRAY(Range) spans;   // each node's links, by ascending column
} Layer;

// The fixed layer is built once; the changing one holds what contact adds to it.
enum { LAYER_FIXED, LAYER_CHANGING, LAYER_COUNT };

typedef struct Matrix {
    int32_t node_count;
    int32_t chunk_count;
    int32_t vector_length; // nodes and ghosts
    int threads;
    const Vec3 *rest; // each node's place at rest
    Layer layers[LAYER_COUNT];
    ARRAY(Mat3) blocks;                  // the diagonal, then each layer
    IndexArray starts, lengths, columns; // scratch for building a layer
} Matrix;

// Both layers start empty.
ppn_status matrix_init(Matrix *matrix, int32_t node_count, int threads);
void matrix_free(Matrix *matrix);

// Gives a layer the blocks of these stencils that no earlier layer has, and empties later layers.
// The values of the blocks are then undefined.
ppn_status matrix_set_pattern(Matrix *matrix, int index, const Stencil *stencils, int count);

// The index of block (row, column) with row < column, or −1.
static inline int32_t matrix_find(const Matrix *matrix, int layers, int32_t row, int32_t column) {
    for (const Layer *layer = matrix->layers; layer < matrix->layers + layers; layer++) {
        const Range span = layer->spans.items[row];
        for (int32_t i = span.begin; i < span.end; i++)
            if (layer->links.items[i].column == column) return layer->first_block + i;
    }
    return -1;
}

// A walk along one row's blocks right of the diagonal, through both layers, by ascending column.
typedef struct RowWalk {
    const Layer *layers;
    Range rest[LAYER_COUNT];
} RowWalk;

static inline RowWalk matrix_walk(const Matrix *matrix, int32_t row) {
    const Layer *const layers = matrix->layers;
    return (RowWalk){
        layers, {layers[LAYER_FIXED].spans.items[row], layers[LAYER_CHANGING].spans.items[row]}};
}

// False at the row's end.
static inline bool matrix_walk_next(int32_t *column, int32_t *block, RowWalk *walk) {
    int nearest = -1;
    *column = INT32_MAX;
    for (int i = 0; i < LAYER_COUNT; i++) {
        const Range rest = walk->rest[i];
        if (rest.begin == rest.end || walk->layers[i].links.items[rest.begin].column > *column)
            continue;
        nearest = i;
        *column = walk->layers[i].links.items[rest.begin].column;
    }
    if (nearest < 0) return false;
    *block = walk->layers[nearest].first_block + walk->rest[nearest].begin++;
    return true;
}

// A pass over a vector may take two nodes at a time. So chunks start at even nodes, and an odd last
// one is followed by a spare entry that stays zero.
static inline int32_t even_count(int32_t node_count) {
    return node_count + node_count % 2;
}

// Even parts of a power of two fall on the cuts of spatial_order, which keeps the ghosts few.
static inline Range matrix_nodes_of(const Matrix *matrix, Range chunks) {
    const int32_t twos = even_count(matrix->node_count) / 2,
                  end = 2 * range_part(twos, chunks.end, matrix->chunk_count).begin,
                  begin = 2 * range_part(twos, chunks.begin, matrix->chunk_count).begin;
    return (Range){begin < matrix->node_count ? begin : matrix->node_count,
                   end < matrix->node_count ? end : matrix->node_count};
}

// The rows that the calling thread of a team owns.
static inline Range matrix_own_nodes(const Matrix *matrix) {
    return matrix_nodes_of(matrix, team_share(matrix->chunk_count));
}

// Zeroes those rows.
void matrix_clear_own(Matrix *matrix);

#endif
