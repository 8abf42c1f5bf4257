#include "solvers/linear/cg_passes.h"

#include "solvers/base/error.h"

ppn_status cg_reserve(CgVectors *cg, const Matrix *matrix) {
    TRY(ARRAY_RESIZE(&cg->x, matrix->node_count));
    TRY(ARRAY_RESIZE(&cg->r, matrix->node_count));
    TRY(ARRAY_RESIZE(&cg->p, matrix->node_count));
    TRY(ARRAY_RESIZE(&cg->q, matrix->vector_length));
    for (int32_t ghost = matrix->node_count; ghost < matrix->vector_length; ghost++)
        cg->q.items[ghost] = (Padded){0};
    return ARRAY_RESIZE(&cg->sums, matrix->chunk_count);
}

void cg_free(CgVectors *cg) {
    free(cg->x.items);
    free(cg->r.items);
    free(cg->p.items);
    free(cg->q.items);
    free(cg->sums.items);
}

void cg_multiply(Vec3 *product, CgVectors *scratch, const Matrix *matrix, const Vec3 *v,
                 ppn_simd simd) {
    const CgPasses *const passes = PICK_KERNEL(simd, cg_passes);
#pragma omp parallel num_threads(cg_team_size(matrix))
    {
        const Range chunks = team_share(matrix->chunk_count),
                    nodes = matrix_nodes_of(matrix, chunks);
        for (int32_t i = nodes.begin; i < nodes.end; i++) {
            scratch->q.items[i] = (Padded){.v = v[i]};
            scratch->p.items[i] = (Padded){0};
        }
        for (int32_t c = chunks.begin; c < chunks.end; c++)
            passes->advance(scratch, matrix, c, 0, 0);
        team_barrier();
        for (int32_t c = chunks.begin; c < chunks.end; c++) passes->multiply(scratch, matrix, c);
        team_barrier();
        for (int32_t c = chunks.begin; c < chunks.end; c++) passes->collect(scratch, matrix, c);
        for (int32_t i = nodes.begin; i < nodes.end; i++) product[i] = scratch->q.items[i].v;
    }
}
