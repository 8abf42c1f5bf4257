// The paper's preconditioner: the inverse of each node's own 3 × 3 block.
#include "solvers/linear/linear.h"
#include "solvers/linear/linear_system.h"

bool block_invert(Mat3 *inverse, Vec3 *direction, Mat3 block) {
    double(*const m)[3] = block.m;
    const Vec3 row0 = vec3_load(m[0]), row1 = vec3_load(m[1]), row2 = vec3_load(m[2]);
    const Vec3 adjugate[3] = {vec3_cross(row1, row2), vec3_cross(row2, row0),
                              vec3_cross(row0, row1)};
    const double determinant = vec3_dot(row2, adjugate[2]);
    if (m[0][0] > 0 && adjugate[2].z > 0 && determinant > 0) {
        for (int i = 0; i < 3; i++)
            vec3_store(inverse->m[i], vec3_scale(1 / determinant, adjugate[i]));
        *direction = (Vec3){0, 0, 0};
        return true;
    }
    const Vec3 bad = !(m[0][0] > 0)         ? (Vec3){1, 0, 0}
                     : !(adjugate[2].z > 0) ? (Vec3){-m[0][1], m[0][0], 0}
                                            : adjugate[2];
    *direction = vec3_scale(1 / vec3_norm(bad), bad);
    return false;
}

// Each bad diagonal block has a direction of non-positive curvature. Their sum has one too if their
// signs are chosen, last row first, so that no row's couplings add anything positive.
static void choose_signs(Vec3 *direction, const Matrix *matrix) {
    for (int32_t node = matrix->node_count; node-- > 0;) {
        if (vec3_squared(direction[node]) == 0) continue;
        double coupling = 0;
        for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++)
            for (int32_t i = layer->spans.items[node].begin; i < layer->spans.items[node].end; i++)
                coupling += vec3_dot(direction[node],
                                     mat3_apply(matrix->blocks.items[layer->first_block + i],
                                                direction[layer->links.items[i].column]));
        if (coupling > 0) direction[node] = vec3_scale(-1, direction[node]);
    }
}

ppn_solve_outcome block_jacobi_invert(Mat3 *inverses, Vec3 *direction, const Matrix *matrix) {
    bool definite = true;
#pragma omp parallel for schedule(static) reduction(& : definite) num_threads(cg_team_size(matrix))
    for (int32_t i = 0; i < matrix->node_count; i++)
        definite &= block_invert(&inverses[i], &direction[i], matrix->blocks.items[i]);
    if (definite) return PPN_SOLVED;
    choose_signs(direction, matrix);
    return PPN_NEGATIVE_CURVATURE;
}

static ppn_status update(void *state, ppn_linear_system *system) {
    (void)state;
    system->outcome = block_jacobi_invert((Mat3 *)system->inverse_blocks, (Vec3 *)system->step,
                                          linear_system_of(system)->problem.matrix);
    return PPN_OK;
}

const ppn_preconditioner preconditioner_block_jacobi = {
    .version = PPN_PART_VERSION,
    .name = "block-jacobi",
    .summary = "The inverse of each node's own 3 x 3 block, as in the paper",
    .update = update,
};
