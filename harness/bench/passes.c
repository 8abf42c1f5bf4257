#include "harness/bench/passes.h"

Vec3 passes_input(int32_t node) {
    return (Vec3){node % 7 - 2.5, node % 11 - 4.5, node % 13 - 6.5};
}

CgVectors *passes_vectors(const ppn_sim *sim) {
    return sim->newton.parts[PART_LINEAR_SOLVER].state; // PCG's, which starts with them
}

void passes_prepare(void *sim) {
    Newton *const newton = &((ppn_sim *)sim)->newton;
    const Matrix *const matrix = &newton->system.matrix;
    for (int32_t i = 0; i < matrix->vector_length; i++)
        passes_vectors(sim)->q.items[i] =
            i < matrix->node_count ? (Padded){.v = passes_input(i)} : (Padded){0};
}

static const CgPasses *advance_and_multiply(const ppn_sim *sim) {
    const Newton *const newton = &sim->newton;
    const Matrix *const matrix = &newton->system.matrix;
    const CgPasses *const passes = PICK_KERNEL(newton->system.simd, cg_passes);
    for (int32_t c = 0; c < matrix->chunk_count; c++)
        passes->advance(passes_vectors(sim), matrix, c, 0, 0);
    for (int32_t c = matrix->chunk_count; c-- > 0;)
        passes->multiply(passes_vectors(sim), matrix, c);
    return passes;
}

void passes_multiply(void *sim) {
    Newton *const newton = &((ppn_sim *)sim)->newton;
    const Matrix *const matrix = &newton->system.matrix;
    const CgPasses *const passes = advance_and_multiply(sim);
    for (int32_t c = 0; c < matrix->chunk_count; c++)
        passes->collect(passes_vectors(sim), matrix, c);
}

void passes_iterate(void *sim) {
    Newton *const newton = &((ppn_sim *)sim)->newton;
    const Matrix *const matrix = &newton->system.matrix;
    const CgPasses *const passes = advance_and_multiply(sim);
    for (int32_t c = 0; c < matrix->chunk_count; c++)
        passes->descend(passes_vectors(sim), matrix, c, 0, newton->linear.inverses.items);
}

double passes_bytes(const Matrix *matrix) {
    size_t bytes = sizeof(Mat3) * matrix->blocks.count;
    for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++)
        bytes += sizeof(Link) * layer->links.count + sizeof(Row) * layer->rows.count;
    return (double)(bytes + 2 * 3 * sizeof(Padded) * (size_t)matrix->node_count);
}
