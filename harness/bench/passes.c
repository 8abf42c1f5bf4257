#include "harness/bench/passes.h"

Vec3 passes_input(int32_t node) {
    return (Vec3){node % 7 - 2.5, node % 11 - 4.5, node % 13 - 6.5};
}

void passes_prepare(void *sim) {
    Newton *const newton = &((ppn_sim *)sim)->newton;
    const Matrix *const matrix = &newton->system.matrix;
    for (int32_t i = 0; i < matrix->vector_length; i++)
        newton->pcg.q.items[i] =
            i < matrix->node_count ? (Padded){.v = passes_input(i)} : (Padded){0};
}

static const PcgPasses *advance_and_multiply(Newton *newton) {
    const Matrix *const matrix = &newton->system.matrix;
    const PcgPasses *const passes = PICK_KERNEL(newton->system.simd, pcg_passes);
    for (int32_t c = 0; c < matrix->chunk_count; c++)
        passes->advance(&newton->pcg, matrix, c, 0, 0);
    for (int32_t c = matrix->chunk_count; c-- > 0;) passes->multiply(&newton->pcg, matrix, c);
    return passes;
}

void passes_multiply(void *sim) {
    Newton *const newton = &((ppn_sim *)sim)->newton;
    const Matrix *const matrix = &newton->system.matrix;
    const PcgPasses *const passes = advance_and_multiply(newton);
    for (int32_t c = 0; c < matrix->chunk_count; c++) passes->collect(&newton->pcg, matrix, c);
}

void passes_iterate(void *sim) {
    Newton *const newton = &((ppn_sim *)sim)->newton;
    const Matrix *const matrix = &newton->system.matrix;
    const PcgPasses *const passes = advance_and_multiply(newton);
    for (int32_t c = 0; c < matrix->chunk_count; c++) passes->descend(&newton->pcg, matrix, c, 0);
}

double passes_bytes(const Matrix *matrix) {
    size_t bytes = sizeof(Mat3) * matrix->blocks.count;
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++)
        bytes += sizeof(Link) * layer->links.count + sizeof(Row) * layer->rows.count;
    return (double)(bytes + 2 * 3 * sizeof(Padded) * (size_t)matrix->node_count);
}
