#include "solvers/linear/cg_passes.h"

#include <assert.h>
#include <string.h>

#include "solvers/base/error.h"

static ppn_status reserve(CgVectors *cg) {
    const Matrix *const matrix = cg->matrix;
    const size_t own = QUAD * (size_t)even_count(matrix->node_count),
                 size = real_size(cg->precision);
    TRY(reals_resize(&cg->x, cg->precision, own));
    TRY(reals_resize(&cg->r, cg->precision, own));
    TRY(reals_resize(&cg->p, cg->precision, own));
    TRY(reals_resize(&cg->q, cg->precision, QUAD * (size_t)matrix->vector_length));
    memset(cg->q.items + own * size, 0, cg->q.count - own * size);
    if (cg->coarse) { // then a motion of zero, for the nodes outside every aggregate, and the
                      // spills
        TRY(ARRAY_RESIZE(&cg->coarse_sums, TREE_PARTS));
        TRY(reals_resize(&cg->motions, cg->precision,
                         (size_t)(2 * cg->coarse->factor.size + 1) * 2 * QUAD));
        memset(cg->motions.items, 0, cg->motions.count);
    }
    return ARRAY_RESIZE(&cg->sums, matrix->chunk_count);
}

static void round_own_share(float *restrict out, const double *restrict in, size_t count) {
    const Range quads = team_share((int32_t)(count / QUAD));
    for (int64_t i = (int64_t)QUAD * quads.begin; i < (int64_t)QUAD * quads.end; i++)
        out[i] = (float)in[i];
}

static ppn_status round_operands(CgVectors *cg) {
    const Matrix *const matrix = cg->matrix;
    const CgOperands exact = cg->operands;
    const size_t nodes = (size_t)even_count(matrix->node_count),
                 tiles = cg->coarse ? cg->coarse->factor.tiles.count : 0;
    // With room to look ahead.
    TRY(ARRAY_RENEW(&cg->blocks,
                    cg->starts.items[cg->starts.count - 1] + 2 * 3 * QUAD * (CG_LOOKAHEAD + 1)));
    TRY(ARRAY_RESIZE(&cg->diagonal, 2 * QUAD * nodes));
    TRY(ARRAY_RESIZE(&cg->inverses, exact.inverses ? 2 * QUAD * nodes : 0));
    TRY(ARRAY_RESIZE(&cg->arms, cg->coarse ? QUAD * nodes : 0));
    TRY(ARRAY_RESIZE(&cg->factor, tiles * sizeof(Tile) / sizeof(double)));
#pragma omp parallel num_threads(cg_team_size(matrix))
    {
        const Range chunks = team_share(matrix->chunk_count);
        for (int32_t c = chunks.begin; c < chunks.end; c++)
            cg->passes->round(cg, c, exact.inverses);
        round_own_share(cg->arms.items, exact.arms, cg->arms.count);
        round_own_share(cg->factor.items, exact.factor, cg->factor.count);
    }
    cg->operands =
        (CgOperands){cg->diagonal.items, cg->blocks.items,
                     exact.inverses ? cg->inverses.items : NULL, cg->arms.items, cg->factor.items};
    return PPN_OK;
}

ppn_status cg_prepare(CgVectors *cg, Precision precision, ppn_simd simd, const Matrix *matrix,
                      FusedPreconditioner preconditioner) {
    const Coarse *const coarse = preconditioner.coarse;
    assert(!cg->passes || cg->precision == precision);
    cg->precision = precision;
    cg->passes = precision == PRECISION_SINGLE ? PICK_KERNEL(simd, cg_passes_single)
                                               : PICK_KERNEL(simd, cg_passes_double);
    cg->matrix = matrix;
    cg->coarse = coarse;
    cg->operands = (CgOperands){matrix->blocks.items, matrix->blocks.items, preconditioner.inverses,
                                coarse ? coarse->arms.items : NULL,
                                coarse ? coarse->factor.tiles.items : NULL};
    TRY(reserve(cg));
    TRY(cg->passes->lay_out(cg));
    return precision == PRECISION_SINGLE ? round_operands(cg) : PPN_OK;
}

void cg_vectors_free(CgVectors *cg) {
    void *const arrays[] = {cg->x.items,          cg->r.items,        cg->p.items,
                            cg->q.items,          cg->motions.items,  cg->sums.items,
                            cg->blocks.items,     cg->inverses.items, cg->arms.items,
                            cg->factor.items,     cg->diagonal.items, cg->starts.items,
                            cg->coarse_sums.items};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
}

static void meet(Rendezvous *barrier) {
    if (barrier) rendezvous(barrier);
}

double cg_solve_coarse(CgVectors *cg, Rendezvous *barrier) {
    const int thread = barrier ? omp_get_thread_num() : 0,
              team = barrier ? omp_get_num_threads() : 1;
    const CgPasses *const passes = cg->passes;
    passes->gather(cg, range_part(cg->coarse->aggregates.count, thread, team));
    meet(barrier);
    for (int half = thread; half < TRUNK; half += team) passes->coarse_forward(cg, (TreePart)half);
    meet(barrier);
    if (thread == 0) {
        passes->coarse_forward(cg, TRUNK);
        passes->coarse_back(cg, TRUNK);
    }
    meet(barrier);
    for (int half = thread; half < TRUNK; half += team) passes->coarse_back(cg, (TreePart)half);
    meet(barrier);
    const CgSums *const sums = cg->coarse_sums.items;
    return sums[FIRST_HALF].weighted + sums[SECOND_HALF].weighted + sums[TRUNK].weighted;
}

ppn_status cg_multiply(Vec3 *product, CgVectors *scratch, const Matrix *matrix, const Vec3 *v,
                       ppn_simd simd) {
    TRY(cg_prepare(scratch, PRECISION_DOUBLE, simd, matrix, (FusedPreconditioner){0}));
    const CgPasses *const passes = scratch->passes;
#pragma omp parallel num_threads(cg_team_size(matrix))
    {
        const Range chunks = team_share(matrix->chunk_count),
                    nodes = matrix_nodes_of(matrix, chunks);
        for (int32_t i = nodes.begin; i < nodes.end; i++) {
            reals_set_node(&scratch->q, PRECISION_DOUBLE, i, v[i]);
            reals_set_node(&scratch->p, PRECISION_DOUBLE, i, (Vec3){0, 0, 0});
        }
        for (int32_t c = chunks.begin; c < chunks.end; c++) passes->advance(scratch, c, 0, 0);
        team_barrier();
        for (int32_t c = chunks.begin; c < chunks.end; c++) passes->multiply(scratch, c);
        team_barrier();
        for (int32_t c = chunks.begin; c < chunks.end; c++) passes->collect(scratch, c);
        for (int32_t i = nodes.begin; i < nodes.end; i++)
            product[i] = reals_node(&scratch->q, PRECISION_DOUBLE, i);
    }
    return PPN_OK;
}
