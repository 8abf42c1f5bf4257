// With a fused preconditioner, one team of threads runs the whole cycle. Any other is called from
// outside every team, so that it can start its own, and each pass then starts one.
#include "solvers/linear/cg_cycle.h"

#include <float.h>
#include <string.h>

#include "solvers/base/denormals.h"

// In units of the rounding that CgSums estimates.
#define SURE_CURVATURE (2 * FLT_EPSILON)
#define CLEAR_CURVATURE (64 * FLT_EPSILON)
#define DRIFT_RATE (2 * FLT_EPSILON)

#define TOLERATED_DRIFT 0.1 // of |r|

// Each thread has its own, and all reach the same values, so they take the same branches.
typedef struct CgThread {
    const CgCycle *cycle;
    Rendezvous *barrier; // of the one team; NULL without it
    CgProgress progress;
    double alpha, beta;
} CgThread;

// ---- Passes over one chunk ----------------------------------------------------------------------

typedef void Pass(const CgThread *thread, int32_t chunk);

static void descend(const CgThread *thread, int32_t chunk) {
    const CgCycle *const cycle = thread->cycle;
    CgVectors *const cg = cycle->cg;
    cg->passes->descend(cg, chunk, thread->alpha);
    const Range nodes = cg_nodes(cg, chunk);
    for (int32_t i = nodes.begin; i < nodes.end && cycle->caller; i++)
        cycle->residual[i] = vec3_scale(1 / cycle->scale, reals_node(&cg->r, cg->precision, i));
}

static void start(const CgThread *thread, int32_t chunk) {
    const CgCycle *const cycle = thread->cycle;
    CgVectors *const cg = cycle->cg;
    const Range nodes = cg_nodes(cg, chunk);
    const size_t size = QUAD * real_size(cg->precision), first = size * (size_t)nodes.begin,
                 bytes = size * (size_t)(nodes.end - nodes.begin);
    memset(cg->x.items + first, 0, bytes);
    memset(cg->q.items + first, 0, bytes);
    if (thread->progress.weighted == 0) memset(cg->p.items + first, 0, bytes);
    for (int32_t i = nodes.begin; i < nodes.end; i++)
        reals_set_node(&cg->r, cg->precision, i, vec3_scale(cycle->scale, cycle->residual[i]));
    cg->passes->descend(cg, chunk, 0);
}

static void advance(const CgThread *thread, int32_t chunk) {
    thread->cycle->cg->passes->advance(thread->cycle->cg, chunk, thread->alpha, thread->beta);
}

static void multiply(const CgThread *thread, int32_t chunk) {
    thread->cycle->cg->passes->multiply(thread->cycle->cg, chunk);
}

// Takes over the z that the preconditioner has written.
static void adopt_z(const CgThread *thread, int32_t chunk) {
    const CgCycle *const cycle = thread->cycle;
    CgVectors *const cg = cycle->cg;
    const Range nodes = cg_nodes(cg, chunk);
    double weighted = 0;
    for (int32_t i = nodes.begin; i < nodes.end; i++) {
        reals_set_node(&cg->q, cg->precision, i, vec3_scale(cycle->scale, cycle->z[i]));
        weighted += vec3_dot(cycle->residual[i], cycle->z[i]);
    }
    cg->sums.items[chunk].weighted = cycle->scale * cycle->scale * weighted;
}

static void finish(const CgThread *thread, int32_t chunk) {
    const CgCycle *const cycle = thread->cycle;
    const CgVectors *const cg = cycle->cg;
    const Range nodes = cg_nodes(cg, chunk);
    for (int32_t i = nodes.begin; i < nodes.end; i++) {
        const Vec3 moved = vec3_add_scaled(reals_node(&cg->x, cg->precision, i), thread->alpha,
                                           reals_node(&cg->p, cg->precision, i));
        cycle->solution[i] = vec3_add_scaled(cycle->solution[i], 1 / cycle->scale, moved);
        cycle->residual[i] = vec3_scale(1 / cycle->scale, reals_node(&cg->r, cg->precision, i));
    }
}

// ---- The iteration ------------------------------------------------------------------------------

// Passes alternate in direction, so that each starts on the chunks that are still in the cache.
static void pass_over(Range chunks, Pass *pass, const CgThread *thread, int64_t parity) {
    const Denormals before = denormals_flush();
    for (int32_t c = chunks.begin; c < chunks.end; c++)
        pass(thread, parity % 2 ? c : chunks.begin + chunks.end - 1 - c);
    denormals_restore(before);
}

// Returns once all chunks are done.
static void run(Pass *pass, const CgThread *thread, int64_t parity) {
    const Matrix *const matrix = thread->cycle->cg->matrix;
    if (thread->barrier) {
        pass_over(team_share(matrix->chunk_count), pass, thread, parity);
        rendezvous(thread->barrier);
    } else if (cg_team_size(matrix) == 1) {
        pass_over((Range){0, matrix->chunk_count}, pass, thread, parity);
    } else {
#pragma omp parallel num_threads(cg_team_size(matrix))
        pass_over(team_share(matrix->chunk_count), pass, thread, parity);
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
static double complete_z(const CgThread *thread, double weighted) {
    const CgCycle *const cycle = thread->cycle;
    CgVectors *const cg = cycle->cg;
    if (cycle->caller) {
        cycle->caller->precondition(cycle->caller, (double *)cycle->z,
                                    (const double *)cycle->residual);
        run(adopt_z, thread, thread->progress.iterations);
        return total_residuals(cg).weighted;
    }
    return cg->coarse ? weighted + cg_solve_coarse(cg, thread->barrier) : weighted;
}

// Sets the step length along p, and returns false if the trust region ends it (Steihaug 1983).
static bool choose_length(CgThread *thread, double curvature) {
    CgProgress *const now = &thread->progress;
    const double radius = thread->cycle->scale * thread->cycle->radius;
    now->xp *= thread->beta;
    now->pp = now->weighted + thread->beta * thread->beta * now->pp;
    const double room = radius * radius - now->xx,
                 limit = radius > 0 ? room / (now->xp + sqrt(now->xp * now->xp + now->pp * room))
                                    : INFINITY;
    const bool inside = curvature > 0 && !(now->weighted / curvature > limit);
    const double alpha = thread->alpha = inside ? now->weighted / curvature : limit;
    now->decrease += alpha * (now->weighted - alpha * curvature / 2);
    now->xx += alpha * (2 * now->xp + alpha * now->pp);
    now->xp += alpha * now->pp;
    return inside;
}

static CgStop iterate(CgThread *thread) {
    const CgCycle *const cycle = thread->cycle;
    CgProgress *const now = &thread->progress;
    run(start, thread, 1);
    for (double drift = 0;;) {
        const CgSums residuals = total_residuals(cycle->cg);
        now->squared = residuals.squared;
        if (!isfinite(now->squared)) return CG_NOT_FINITE;
        if (now->squared <= cycle->goal) return CG_CONVERGED;
        if (now->iterations >= cycle->limit) return CG_ITERATION_LIMIT;
        if (drift > TOLERATED_DRIFT * sqrt(now->squared)) return CG_RESIDUAL_DRIFT;
        const double weighted = complete_z(thread, residuals.weighted);
        if (!(weighted > 0)) return CG_BAD_PRECONDITIONER;

        thread->beta = now->weighted > 0 ? weighted / now->weighted : 0;
        now->weighted = weighted;
        run(advance, thread, now->iterations);
        run(multiply, thread, ++now->iterations);
        thread->alpha = 0;
        const CgSums along = total_curvatures(cycle->cg);
        if (!isfinite(along.curvature + along.force)) return CG_NOT_FINITE;
        if (fabs(along.curvature) < SURE_CURVATURE * along.stiffness) return CG_UNCERTAIN_CURVATURE;
        now->marginal = fabs(along.curvature) < CLEAR_CURVATURE * along.stiffness;
        if (along.curvature <= 0 && cycle->radius == 0) return CG_NEGATIVE_CURVATURE;
        if (along.curvature <= 0 && now->marginal) return CG_UNCERTAIN_CURVATURE;

        if (!choose_length(thread, along.curvature)) return CG_BOUNDARY;
        drift += DRIFT_RATE * thread->alpha * sqrt(along.force);
        run(descend, thread, now->iterations + 1);
    }
}

static CgProgress run_cycle(CgThread thread) {
    thread.progress.stop = iterate(&thread);
    run(finish, &thread, 1);
    return thread.progress;
}

CgProgress cg_cycle(const CgCycle *cycle, CgProgress start) {
    if (cycle->caller) return run_cycle((CgThread){cycle, .progress = start});
    Rendezvous barrier = {0};
    CgProgress end = start;
#pragma omp parallel num_threads(cg_team_size(cycle->cg->matrix))
    {
        const CgProgress own = run_cycle((CgThread){cycle, &barrier, .progress = start});
        if (omp_get_thread_num() == 0) end = own;
    }
    return end;
}
