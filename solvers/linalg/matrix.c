#include "solvers/linalg/matrix.h"

#include <assert.h>
#include <string.h>

#include "solvers/base/error.h"
#include "solvers/linalg/recent_blocks.h"

enum { MAX_CHUNK_ROWS = 640, LENGTH_CLASSES = 32, ROW_STRIDE = 37 };

ppn_status matrix_init(Matrix *matrix, int32_t node_count, int threads) {
    *matrix = (Matrix){.node_count = node_count, .chunk_count = 1, .threads = threads};
    while (node_count > matrix->chunk_count * MAX_CHUNK_ROWS) matrix->chunk_count *= 2;
    TRY(ARRAY_RESIZE(&matrix->starts, node_count + 1));
    TRY(ARRAY_RESIZE(&matrix->lengths, node_count));
    for (int i = 0; i < LAYER_COUNT; i++) {
        TRY(ARRAY_RESIZE(&matrix->layers[i].chunks, matrix->chunk_count));
        TRY(ARRAY_RESIZE(&matrix->layers[i].spans, node_count));
    }
    return matrix_set_pattern(matrix, LAYER_FIXED, NULL, 0);
}

void matrix_free(Matrix *matrix) {
    for (Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++) {
        free(layer->chunks.items);
        free(layer->rows.items);
        free(layer->links.items);
        free(layer->incoming.items);
        free(layer->spans.items);
    }
    free(matrix->blocks.items);
    free(matrix->starts.items);
    free(matrix->lengths.items);
    free(matrix->columns.items);
}

// Adds `column` to an ascending list, unless it is there.
static int32_t insert_sorted(int32_t *list, int32_t length, int32_t column) {
    int32_t place = length;
    while (place > 0 && list[place - 1] > column) place--;
    if (place > 0 && list[place - 1] == column) return length;
    for (int32_t i = length; i > place; i--) list[i] = list[i - 1];
    list[place] = column;
    return length + 1;
}

// Visits the couplings in the caller's rows: counts them, or lists the distinct new ones.
static inline void visit_couplings(Matrix *matrix, int layer, Stencil stencil, bool list) {
    const Range own = matrix_own_nodes(matrix);
    int32_t *const lengths = matrix->lengths.items, *unused;
    RecentBlocks recent = {0};
    for (int32_t e = 0; e < stencil.count && stencil.size > 1; e++) {
        const int32_t *const nodes = stencil.nodes + (int64_t)e * stencil.size;
        for (int a = 0; a < stencil.size; a++)
            for (int b = a + 1; b < stencil.size; b++) {
                const Coupling at = coupling_of(nodes[a], nodes[b]);
                if (!range_has(own, at.row)) continue;
                if (!list)
                    lengths[at.row]++;
                else if (!recall_block(&unused, &recent, at) &&
                         matrix_find(matrix, layer, at.row, at.column) < 0)
                    lengths[at.row] =
                        insert_sorted(matrix->columns.items + matrix->starts.items[at.row],
                                      lengths[at.row], at.column);
            }
    }
}

static void visit_stencils(Matrix *matrix, int layer, const Stencil *stencils, int count,
                           bool list) {
#pragma omp parallel num_threads(matrix->threads)
    {
        const Range own = matrix_own_nodes(matrix);
        for (int32_t node = own.begin; node < own.end; node++) matrix->lengths.items[node] = 0;
        for (int i = 0; i < count; i++) visit_couplings(matrix, layer, stencils[i], list);
    }
}

static ppn_status list_columns(Matrix *matrix, int layer, const Stencil *stencils, int count) {
    visit_stencils(matrix, layer, stencils, count, false);
    int64_t total = 0;
    for (int32_t node = 0; node < matrix->node_count; node++) {
        matrix->starts.items[node] = (int32_t)total;
        total += matrix->lengths.items[node];
        if (total > INT32_MAX / 2) return PPN_OUT_OF_MEMORY;
    }
    TRY(ARRAY_RESIZE(&matrix->columns, total));
    visit_stencils(matrix, layer, stencils, count, true);
    return PPN_OK;
}

static ppn_status reserve_chunks(Layer *layer, const Matrix *matrix) {
    int32_t rows = 0, links = 0;
    for (int32_t c = 0; c < matrix->chunk_count; c++) {
        const Range nodes = matrix_nodes_of(matrix, (Range){c, c + 1});
        Chunk *const chunk = &layer->chunks.items[c];
        *chunk = (Chunk){.rows.begin = rows, .links.begin = links};
        for (int32_t node = nodes.begin; node < nodes.end; node++) {
            rows += matrix->lengths.items[node] > 0;
            links += matrix->lengths.items[node];
        }
        chunk->rows.end = rows;
        chunk->links.end = links;
    }
    TRY(ARRAY_RESIZE(&layer->rows, rows));
    return ARRAY_RESIZE(&layer->links, links);
}

static int32_t length_class(int32_t length) {
    return length < LENGTH_CLASSES ? length : LENGTH_CLASSES;
}

static void fill_chunk(Layer *layer, const Matrix *matrix, int32_t c) {
    const Chunk chunk = layer->chunks.items[c];
    const Range nodes = matrix_nodes_of(matrix, (Range){c, c + 1});
    const int32_t *const lengths = matrix->lengths.items;
    int32_t places[LENGTH_CLASSES + 2] = {0};
    for (int32_t node = nodes.begin; node < nodes.end; node++)
        places[length_class(lengths[node]) + 1]++;
    places[1] = chunk.rows.begin; // empty rows are left out
    for (int i = 1; i <= LENGTH_CLASSES; i++) places[i + 1] += places[i];
    // Neighbours add to the same entries of a product, and would wait for each other.
    for (int32_t phase = 0; phase < ROW_STRIDE; phase++)
        for (int32_t node = nodes.begin + phase; node < nodes.end; node += ROW_STRIDE) {
            layer->spans.items[node] = (Range){0, 0};
            if (lengths[node] > 0)
                layer->rows.items[places[length_class(lengths[node])]++] =
                    (Row){node, lengths[node]};
        }

    int32_t next = chunk.links.begin;
    for (int32_t r = chunk.rows.begin; r < chunk.rows.end; r++) {
        const Row row = layer->rows.items[r];
        const int32_t *const columns = matrix->columns.items + matrix->starts.items[row.node];
        layer->spans.items[row.node] = (Range){next, next + row.length};
        assert(row.node < columns[0] && columns[row.length - 1] < matrix->node_count);
        for (int32_t i = 0; i < row.length; i++)
            layer->links.items[next++] = (Link){columns[i], columns[i]};
    }
    assert(next == chunk.links.end);
}

static int32_t chunk_of(const Matrix *matrix, int32_t node) {
    return (int32_t)((((int64_t)node / 2 + 1) * matrix->chunk_count - 1) /
                     (even_count(matrix->node_count) / 2));
}

// Gives each chunk one ghost for each node of a later chunk that it touches.
static ppn_status link_ghosts(Layer *layer, Matrix *matrix, int32_t first_ghost) {
    int32_t *const ghost_of = matrix->lengths.items, *const node_of = matrix->columns.items;
    Chunk *const chunks = layer->chunks.items;
    int32_t count = 0;
    memset(ghost_of, -1, sizeof *ghost_of * matrix->lengths.count);
    for (int32_t c = 0; c < matrix->chunk_count; c++) {
        const int32_t first_own = count, end = matrix_nodes_of(matrix, (Range){c, c + 1}).end;
        for (int32_t i = chunks[c].links.begin; i < chunks[c].links.end; i++) {
            Link *const link = &layer->links.items[i];
            if (link->column < end) continue;
            if (ghost_of[link->column] < first_own) {
                node_of[count] = link->column;
                ghost_of[link->column] = count++;
                chunks[chunk_of(matrix, link->column)].incoming.end++;
            }
            link->target = first_ghost + ghost_of[link->column];
        }
    }
    TRY(ARRAY_RESIZE(&layer->incoming, count));
    for (int32_t c = 0, next = 0; c < matrix->chunk_count; c++) {
        const int32_t size = chunks[c].incoming.end;
        chunks[c].incoming = (Range){next, next};
        next += size;
    }
    for (int32_t ghost = 0; ghost < count; ghost++) {
        Range *const incoming = &chunks[chunk_of(matrix, node_of[ghost])].incoming;
        layer->incoming.items[incoming->end++] = (Link){node_of[ghost], first_ghost + ghost};
    }
    matrix->vector_length = first_ghost + count;
    return PPN_OK;
}

ppn_status matrix_set_pattern(Matrix *matrix, int index, const Stencil *stencils, int count) {
    assert(index >= 0 && index < LAYER_COUNT);
    Layer *const layer = &matrix->layers[index];
    int32_t first_ghost = even_count(matrix->node_count);
    layer->first_block = matrix->node_count;
    for (const Layer *earlier = matrix->layers; earlier < layer; earlier++) {
        layer->first_block += (int32_t)earlier->links.count;
        first_ghost += (int32_t)earlier->incoming.count;
    }
    TRY(list_columns(matrix, index, stencils, count));
    TRY(reserve_chunks(layer, matrix));
#pragma omp parallel for schedule(static) num_threads(matrix->threads)
    for (int32_t c = 0; c < matrix->chunk_count; c++) fill_chunk(layer, matrix, c);
    TRY(link_ghosts(layer, matrix, first_ghost));
    if (index + 1 == LAYER_COUNT)
        return ARRAY_RENEW(&matrix->blocks, (size_t)layer->first_block + layer->links.count);
    free(matrix->columns.items); // far larger than the changing layer needs
    matrix->columns = (IndexArray){0};
    return matrix_set_pattern(matrix, index + 1, NULL, 0);
}

static void clear_blocks(Mat3 *blocks, Range range) {
    memset(blocks + range.begin, 0, sizeof *blocks * (size_t)(range.end - range.begin));
}

void matrix_clear_own(Matrix *matrix) {
    const Range chunks = team_share(matrix->chunk_count);
    clear_blocks(matrix->blocks.items, matrix_nodes_of(matrix, chunks));
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++)
        for (int32_t c = chunks.begin; c < chunks.end; c++)
            clear_blocks(matrix->blocks.items + layer->first_block, layer->chunks.items[c].links);
}
