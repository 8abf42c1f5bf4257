// Preconditioned nonlinear conjugate gradients (Shen et al. 2024). With P the inverse of H's
// diagonal and y the change of the gradient g, Dai and Kou's direction is p ← −P g + β p, where
//     β = (gᵀ P y − yᵀ P y · gᵀ p / yᵀ p) / yᵀ p.
// The step along it is Newton's, −gᵀ p / pᵀ H p, with no element's curvature below 0.
#include "solvers/base/error.h"
#include "solvers/linalg/vector.h"
#include "solvers/methods/blocks.h"
#include "solvers/methods/closing.h"
#include "solvers/methods/methods.h"

typedef struct State {
    NodeArray p, gradient; // of the last iteration
    NodeArray z;           // P g
    Closing closing;
} State;

typedef struct Sums {
    double gp, yp, gpy, ypy, gz;
} Sums;

// Sets z, and keeps the gradient.
static Sums precondition(State *state, ppn_objective *objective) {
    const Mat3 *const diagonal = (const Mat3 *)objective->diagonal(objective);
    const Vec3 *const gradient = (const Vec3 *)objective->gradient(objective);
    Sums slices[SLICES], total = {0};
#pragma omp parallel for schedule(static) num_threads(objective->options->threads)
    for (int slice = 0; slice < SLICES; slice++) {
        const Range nodes = range_part(objective->node_count, slice, SLICES);
        Sums sums = {0};
        for (int32_t i = nodes.begin; i < nodes.end; i++) {
            const Mat3 inverse = block_compliance(diagonal[i], objective, i);
            const Vec3 g = gradient[i], y = vec3_sub(g, state->gradient.items[i]),
                       p = state->p.items[i];
            const Vec3 z = state->z.items[i] = mat3_apply(inverse, g);
            state->gradient.items[i] = g;
            sums = (Sums){sums.gp + vec3_dot(g, p), sums.yp + vec3_dot(y, p),
                          sums.gpy + vec3_dot(z, y), sums.ypy + vec3_dot(y, mat3_apply(inverse, y)),
                          sums.gz + vec3_dot(g, z)};
        }
        slices[slice] = sums;
    }
    for (const Sums *sums = slices; sums < slices + SLICES; sums++)
        total = (Sums){total.gp + sums->gp, total.yp + sums->yp, total.gpy + sums->gpy,
                       total.ypy + sums->ypy, total.gz + sums->gz};
    return total;
}

static ppn_status step(void *memory, ppn_objective *objective) {
    State *const state = memory;
    const int32_t n = objective->node_count;
    TRY(ARRAY_RESIZE(&state->p, n));
    TRY(ARRAY_RESIZE(&state->gradient, n));
    TRY(ARRAY_RESIZE(&state->z, n));
    const Sums sums = precondition(state, objective);
    const double beta = (sums.gpy - sums.ypy * sums.gp / sums.yp) / sums.yp;
    const bool conjugate =
        objective->index > 0 && objective->taken > 0 && sums.yp > 0 && beta * sums.gp < sums.gz;
    Vec3 *const p = state->p.items, *const step = (Vec3 *)objective->step;
#pragma omp parallel for schedule(static) num_threads(objective->options->threads)
    for (int32_t i = 0; i < n; i++)
        p[i] = conjugate ? vec3_sub(vec3_scale(beta, p[i]), state->z.items[i])
                         : vec3_scale(-1, state->z.items[i]);
    const double slope = (conjugate ? beta * sums.gp : 0) - sums.gz;
    const double curvature = objective->curvature(objective, (const double *)p, true);
    const double length = curvature > 0 ? -slope / curvature : 1;
#pragma omp parallel for schedule(static) num_threads(objective->options->threads)
    for (int32_t i = 0; i < n; i++) step[i] = vec3_scale(length, p[i]);
    if (objective->value(objective, "safeguard") == 0) objective->move = PPN_MOVE_DIRECT;
    return closing_watch(&state->closing, objective);
}

static void release(void *memory) {
    State *const state = memory;
    free(state->p.items);
    free(state->gradient.items);
    free(state->z.items);
    free(state->closing.anchor.items);
}

static const ppn_key KEYS[] = {
    {"safeguard", "halve a step that does not lower the energy", PPN_KEY_FLAG,
     .default_value = true},
};

const ppn_method method_ncg = {
    .version = PPN_PART_VERSION,
    .name = "ncg",
    .summary = "Nonlinear conjugate gradients with a diagonal preconditioner, and no matrix",
    .state_size = sizeof(State),
    .keys = KEYS,
    .key_count = COUNT_OF(KEYS),
    .first_order = true,
    .step = step,
    .release = release,
};
