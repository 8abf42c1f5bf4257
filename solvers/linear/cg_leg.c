// With a fused preconditioner, one team of threads runs the whole leg. Any other is called from
// outside every team, so that it can start its own, and each pass then starts one.
#include "solvers/linear/cg_leg.h"

#include <float.h>
#include <string.h>

#include "solvers/base/denormals.h"
#include "solvers/base/rendezvous.h"

// In units of the rounding that CgSums estimates.
#define SURE_CURVATURE (2 * FLT_EPSILON)
#define DRIFT_RATE (2 * FLT_EPSILON)

#define TOLERATED_DRIFT 0.1 // of |r|

// Each thread has its own, and all reach the same values, so they take the same branches.
typedef struct Runner {
    const Leg *leg;
    Rendezvous *meeting; // of the one team; NULL without it
    CgProgress progress;
    double alpha, beta;
} Runner;

// ---- Passes over one chunk ----------------------------------------------------------------------

typedef void Pass(const Runner *runner, int32_t chunk);

static void descend(const Runner *runner, int32_t chunk) {
    const Leg *const leg = runner->leg;
    CgVectors *const cg = leg->cg;
    cg->passes->descend(cg, chunk, runner->alpha);
    const Range nodes = cg_nodes(cg, chunk);
    for (int32_t i = nodes.begin; i < nodes.end && leg->caller; i++)
        leg->residual[i] = vec3_scale(1 / leg->scale, reals_node(&cg->r, cg->precision, i));
}

static void start(const Runner *runner, int32_t chunk) {
    const Leg *const leg = runner->leg;
    CgVectors *const cg = leg->cg;
    const Range nodes = cg_nodes(cg, chunk);
    const size_t size = QUAD * real_size(cg->precision), first = size * (size_t)nodes.begin,
                 bytes = size * (size_t)(nodes.end - nodes.begin);
    memset(cg->x.items + first, 0, bytes);
    memset(cg->q.items + first, 0, bytes);
    if (runner->progress.weighted == 0) memset(cg->p.items + first, 0, bytes);
    for (int32_t i = nodes.begin; i < nodes.end; i++)
        reals_set_node(&cg->r, cg->precision, i, vec3_scale(leg->scale, leg->residual[i]));
    cg->passes->descend(cg, chunk, 0);
}

static void advance(const Runner *runner, int32_t chunk) {
    runner->leg->cg->passes->advance(runner->leg->cg, chunk, runner->alpha, runner->beta);
}

static void multiply(const Runner *runner, int32_t chunk) {
    runner->leg->cg->passes->multiply(runner->leg->cg, chunk);
}

// Takes over the z that the preconditioner has written.
static void adopt_z(const Runner *runner, int32_t chunk) {
    const Leg *const leg = runner->leg;
    CgVectors *const cg = leg->cg;
    const Range nodes = cg_nodes(cg, chunk);
    double weighted = 0;
    for (int32_t i = nodes.begin; i < nodes.end; i++) {
        reals_set_node(&cg->q, cg->precision, i, vec3_scale(leg->scale, leg->z[i]));
        weighted += vec3_dot(leg->residual[i], leg->z[i]);
    }
    cg->sums.items[chunk].weighted = leg->scale * leg->scale * weighted;
}

static void finish(const Runner *runner, int32_t chunk) {
    const Leg *const leg = runner->leg;
    const CgVectors *const cg = leg->cg;
    const Range nodes = cg_nodes(cg, chunk);
    for (int32_t i = nodes.begin; i < nodes.end; i++) {
        const Vec3 moved = vec3_add_scaled(reals_node(&cg->x, cg->precision, i), runner->alpha,
                                           reals_node(&cg->p, cg->precision, i));
        leg->solution[i] = vec3_add_scaled(leg->solution[i], 1 / leg->scale, moved);
        leg->residual[i] = vec3_scale(1 / leg->scale, reals_node(&cg->r, cg->precision, i));
    }
}

// ---- The iteration ------------------------------------------------------------------------------

// Passes alternate in direction, so that each starts on the chunks that are still in the cache.
static void pass_over(Range chunks, Pass *pass, const Runner *runner, int64_t turn) {
    const Denormals before = denormals_flush();
    for (int32_t c = chunks.begin; c < chunks.end; c++)
        pass(runner, turn % 2 ? c : chunks.begin + chunks.end - 1 - c);
    denormals_restore(before);
}

// Returns once all chunks are done.
static void run(Pass *pass, const Runner *runner, int64_t turn) {
    const Matrix *const matrix = runner->leg->cg->matrix;
    if (runner->meeting) {
        pass_over(team_share(matrix->chunk_count), pass, runner, turn);
        rendezvous(runner->meeting);
    } else if (cg_team_size(matrix) == 1) {
        pass_over((Range){0, matrix->chunk_count}, pass, runner, turn);
    } else {
#pragma omp parallel num_threads(cg_team_size(matrix))
        pass_over(team_share(matrix->chunk_count), pass, runner, turn);
    }
}

// Two functions, since another thread may already be writing the sums of the next pass.
static CgSums total_curvatures(const CgVectors *cg) {
    CgSums total = {0};
    for (const CgSums *sums = cg->sums.items; sums < cg->sums.items + cg->sums.count; sums++) {
        total.curvature += sums->curvature;
        total.stiffness += sums->stiffness;
        total.force += sums->force;
    }
    return total;
}

static CgSums total_residuals(const CgVectors *cg) {
    CgSums total = {0};
    for (const CgSums *sums = cg->sums.items; sums < cg->sums.items + cg->sums.count; sums++) {
        total.squared += sums->squared;
        total.weighted += sums->weighted;
    }
    return total;
}

// Adds what `descend` left out of z, and returns rᵀ z.
static double complete_z(const Runner *runner, double weighted) {
    const Leg *const leg = runner->leg;
    CgVectors *const cg = leg->cg;
    if (leg->caller) {
        leg->caller->precondition(leg->caller, (double *)leg->z, (const double *)leg->residual);
        run(adopt_z, runner, runner->progress.iterations);
        return total_residuals(cg).weighted;
    }
    if (!cg->coarse) return weighted;
    cg->passes->gather(cg, team_share(cg->coarse->aggregates.count));
    rendezvous(runner->meeting);
    if (omp_get_thread_num() == 0) cg->coarse_weighted = cg->passes->solve_coarse(cg);
    rendezvous(runner->meeting);
    return weighted + cg->coarse_weighted;
}

static LegEnd iterate(Runner *runner) {
    const Leg *const leg = runner->leg;
    CgProgress *const now = &runner->progress;
    run(start, runner, 1);
    for (double drift = 0;;) {
        const CgSums residuals = total_residuals(leg->cg);
        now->squared = residuals.squared;
        if (!isfinite(now->squared)) return LEG_NOT_FINITE;
        if (now->squared <= leg->goal) return LEG_GOAL;
        if (now->iterations >= leg->limit) return LEG_LIMIT;
        if (drift > TOLERATED_DRIFT * sqrt(now->squared)) return LEG_DRIFT;
        const double weighted = complete_z(runner, residuals.weighted);
        if (!(weighted > 0)) return LEG_BAD_PRECONDITIONER;

        runner->beta = now->weighted > 0 ? weighted / now->weighted : 0;
        now->weighted = weighted;
        run(advance, runner, now->iterations);
        run(multiply, runner, ++now->iterations);
        runner->alpha = 0;
        const CgSums along = total_curvatures(leg->cg);
        if (!isfinite(along.curvature + along.force)) return LEG_NOT_FINITE;
        if (fabs(along.curvature) < SURE_CURVATURE * along.stiffness) return LEG_UNSURE;
        if (along.curvature <= 0) return LEG_NEGATIVE_CURVATURE;

        runner->alpha = weighted / along.curvature;
        drift += DRIFT_RATE * runner->alpha * sqrt(along.force);
        run(descend, runner, now->iterations + 1);
    }
}

static CgProgress run_leg(Runner runner) {
    runner.progress.end = iterate(&runner);
    run(finish, &runner, 1);
    return runner.progress;
}

CgProgress cg_leg(const Leg *leg, CgProgress start) {
    if (leg->caller) return run_leg((Runner){leg, .progress = start});
    Rendezvous meeting = {0};
    CgProgress end = start;
#pragma omp parallel num_threads(cg_team_size(leg->cg->matrix))
    {
        const CgProgress own = run_leg((Runner){leg, &meeting, .progress = start});
        if (omp_get_thread_num() == 0) end = own;
    }
    return end;
}
