#include "solvers/linear/two_level.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/linear/linear.h"

// Factorising the coarse level costs about a quarter of these. An older factor is still positive
// definite, so it can only slow CG.
enum { LONGEST_AGE = 60 };

ppn_status two_level_update(ppn_solve_outcome *outcome, Vec3 *direction, TwoLevel *levels,
                            const LinearProblem *problem, ppn_simd simd) {
    levels->factorised &=
        problem->follows && (problem->failed_solves > 0 || levels->age < LONGEST_AGE);
    TRY(ARRAY_RESIZE(&levels->inverses, problem->matrix->node_count));
    *outcome = block_jacobi_invert(levels->inverses.items, direction, problem->matrix);
    if (*outcome != PPN_SOLVED || levels->factorised) return PPN_OK;
    levels->age = 0;
    TRY(coarse_update(&levels->factorised, &levels->coarse, problem->matrix, problem->x, simd));
    if (!levels->factorised) *outcome = PPN_NOT_DEFINITE;
    return PPN_OK;
}

void two_level_free(void *state) {
    TwoLevel *const levels = state;
    free(levels->inverses.items);
    coarse_free(&levels->coarse);
    cg_vectors_free(&levels->vectors);
}

static ppn_status update(void *state, ppn_linear_system *system) {
    LinearSystem *const linear = linear_system_of(system);
    ((TwoLevel *)state)->age += linear->last_iterations;
    return two_level_update(&system->outcome, (Vec3 *)system->step, state, &linear->problem,
                            system->options->simd);
}

// By the passes of PCG, which leave z in q.
static void apply(void *state, ppn_linear_system *system, double *z, const double *r) {
    TwoLevel *const levels = state;
    CgVectors *const cg = &levels->vectors;
    LinearSystem *const linear = linear_system_of(system);
    const Matrix *const matrix = linear->problem.matrix;
    if (cg_prepare(cg, PRECISION_DOUBLE, system->options->simd, matrix, two_level_fused(levels)) !=
        PPN_OK) {
        linear->out_of_memory = true;
        memmove(z, r, sizeof(Vec3) * (size_t)matrix->node_count);
        return;
    }
    for (int32_t i = 0; i < matrix->node_count; i++) {
        reals_set_node(&cg->r, PRECISION_DOUBLE, i, vec3_load(r + 3 * i));
        reals_set_node(&cg->q, PRECISION_DOUBLE, i, (Vec3){0, 0, 0});
    }
    for (int32_t c = 0; c < matrix->chunk_count; c++) cg->passes->descend(cg, c, 0);
    if (cg->coarse) {
        cg_solve_coarse(cg, NULL);
        cg->passes->prolong(cg);
    }
    for (int32_t i = 0; i < matrix->node_count; i++)
        vec3_store(z + 3 * i, reals_node(&cg->q, PRECISION_DOUBLE, i));
}

const ppn_preconditioner preconditioner_two_level = {
    .version = PPN_PART_VERSION,
    .name = "two-level",
    .summary = "Block Jacobi, plus an exact solve for the rigid motions of small groups of nodes",
    .state_size = sizeof(TwoLevel),
    .update = update,
    .apply = apply,
    .release = two_level_free,
};
