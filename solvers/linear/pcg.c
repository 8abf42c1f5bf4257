// Preconditioned conjugate gradients, leaving at negative curvature.
//
// With a preconditioner of inverse blocks, one team of threads runs the whole solve. Any other is
// called from outside every team, so that it can start its own, and each pass then starts one.
#include "solvers/base/error.h"
#include "solvers/base/rendezvous.h"
#include "solvers/linear/linear.h"
#include "solvers/linear/linear_system.h"

enum { ITERATIONS_PER_NODE = 30, MIN_ITERATION_LIMIT = 10000 };

typedef struct State {
    CgVectors cg;     // first, for the benchmark of the passes
    ARRAY(Vec3) r, z; // as a preconditioner's `apply` takes them
} State;

typedef struct Solve {
    State *state;
    ppn_linear_system *system;
    const Matrix *matrix;
    const CgPasses *passes;
    const Mat3 *inverses; // NULL if the preconditioner has to be called
    double tolerance;     // on |r| / |g|
    bool warm;            // the first step goes to the last solve's iterate
    Rendezvous *meeting;  // of the one team; NULL without it
} Solve;

// Each thread has its own, and all reach the same values, so they take the same branches.
typedef struct Progress {
    int64_t iterations;
    double alpha, beta;
    ppn_solve_outcome outcome;
    bool bad_preconditioner;
} Progress;

// ---- Passes over one chunk ----------------------------------------------------------------------

typedef void Pass(const Solve *solve, const Progress *now, int32_t chunk);

static Range nodes_of(const Solve *solve, int32_t chunk) {
    return matrix_nodes_of(solve->matrix, (Range){chunk, chunk + 1});
}

// Leaves the first search direction in q: z, or for a warm start the last iterate.
static void start(const Solve *solve, const Progress *now, int32_t chunk) {
    (void)now;
    CgVectors *const cg = &solve->state->cg;
    const Vec3 *const gradient = (const Vec3 *)solve->system->gradient;
    const bool has_iterate = !linear_system_of(solve->system)->solver_was_skipped;
    const Range nodes = nodes_of(solve, chunk);
    CgSums sums = {0};
    for (int32_t i = nodes.begin; i < nodes.end; i++) {
        const Vec3 r = vec3_scale(-1, gradient[i]),
                   z = solve->inverses ? mat3_apply(solve->inverses[i], r) : r;
        cg->q.items[i] = !solve->warm  ? (Padded){.v = z}
                         : has_iterate ? cg->x.items[i]
                                       : (Padded){0};
        cg->r.items[i] = (Padded){.v = r};
        cg->x.items[i] = cg->p.items[i] = (Padded){0};
        if (!solve->inverses) solve->state->r.items[i] = r;
        sums.squared += vec3_squared(r);
        sums.weighted += vec3_dot(r, z);
    }
    cg->sums.items[chunk] = sums;
}

static void advance(const Solve *solve, const Progress *now, int32_t chunk) {
    solve->passes->advance(&solve->state->cg, solve->matrix, chunk, now->alpha, now->beta);
}

static void multiply(const Solve *solve, const Progress *now, int32_t chunk) {
    (void)now;
    solve->passes->multiply(&solve->state->cg, solve->matrix, chunk);
}

static void descend(const Solve *solve, const Progress *now, int32_t chunk) {
    State *const state = solve->state;
    solve->passes->descend(&state->cg, solve->matrix, chunk, now->alpha, solve->inverses);
    if (solve->inverses) return;
    const Range nodes = nodes_of(solve, chunk);
    for (int32_t i = nodes.begin; i < nodes.end; i++) state->r.items[i] = state->cg.r.items[i].v;
}

// Takes over the z that the preconditioner has written.
static void adopt_z(const Solve *solve, const Progress *now, int32_t chunk) {
    (void)now;
    State *const state = solve->state;
    const Range nodes = nodes_of(solve, chunk);
    double weighted = 0;
    for (int32_t i = nodes.begin; i < nodes.end; i++) {
        state->cg.q.items[i] = (Padded){.v = state->z.items[i]};
        weighted += vec3_dot(state->r.items[i], state->z.items[i]);
    }
    state->cg.sums.items[chunk].weighted = weighted;
}

static void finish(const Solve *solve, const Progress *now, int32_t chunk) {
    const CgVectors *const cg = &solve->state->cg;
    Vec3 *const step = (Vec3 *)solve->system->step;
    const Range nodes = nodes_of(solve, chunk);
    for (int32_t i = nodes.begin; i < nodes.end; i++)
        step[i] = now->outcome == PPN_SOLVED
                      ? vec3_add_scaled(cg->x.items[i].v, now->alpha, cg->p.items[i].v)
                      : cg->p.items[i].v;
}

// ---- The iteration ------------------------------------------------------------------------------

// Passes alternate in direction, so that each starts on the chunks that are still in the cache.
static void pass_over(Range chunks, Pass *pass, const Solve *solve, const Progress *now,
                      int64_t turn) {
    for (int32_t c = chunks.begin; c < chunks.end; c++)
        pass(solve, now, turn % 2 ? c : chunks.begin + chunks.end - 1 - c);
}

// Returns once all chunks are done.
static void run(Pass *pass, const Solve *solve, const Progress *now, int64_t turn) {
    const int32_t count = solve->matrix->chunk_count;
    if (solve->meeting) {
        pass_over(team_share(count), pass, solve, now, turn);
        rendezvous(solve->meeting);
    } else if (cg_team_size(solve->matrix) == 1) {
        pass_over((Range){0, count}, pass, solve, now, turn);
    } else {
#pragma omp parallel num_threads(cg_team_size(solve->matrix))
        pass_over(team_share(count), pass, solve, now, turn);
    }
}

static double total_curvature(const CgVectors *cg) {
    double total = 0;
    for (size_t c = 0; c < cg->sums.count; c++) total += cg->sums.items[c].curvature;
    return total;
}

static CgSums total_residuals(const CgVectors *cg) {
    CgSums total = {0};
    for (size_t c = 0; c < cg->sums.count; c++) {
        total.squared += cg->sums.items[c].squared;
        total.weighted += cg->sums.items[c].weighted;
    }
    return total;
}

// The sums for a new residual. Calls the preconditioner if a z is still missing and needed.
static CgSums weigh_residual(const Solve *solve, Progress *now, double goal) {
    State *const state = solve->state;
    CgSums sums = total_residuals(&state->cg);
    if (solve->inverses || !(sums.squared > goal) || isinf(sums.squared)) return sums;
    solve->system->precondition(solve->system, (double *)state->z.items,
                                (const double *)state->r.items);
    run(adopt_z, solve, now, now->iterations);
    sums = total_residuals(&state->cg);
    now->bad_preconditioner = !(sums.weighted > 0);
    return sums;
}

static Progress iterate(const Solve *solve) {
    const CgVectors *const cg = &solve->state->cg;
    Progress now = {0};
    run(start, solve, &now, 1);
    CgSums sums = weigh_residual(solve, &now, solve->warm ? INFINITY : 0);
    if (!isfinite(sums.squared)) return (Progress){.outcome = PPN_NOT_DEFINITE};

    // An iterate that is cut off at the limit still descends.
    const int64_t limit =
        MIN_ITERATION_LIMIT + (int64_t)ITERATIONS_PER_NODE * solve->matrix->node_count;
    const double goal = solve->tolerance * solve->tolerance * sums.squared;
    while (sums.squared > goal && now.iterations < limit && !now.bad_preconditioner) {
        const bool resuming = solve->warm && now.iterations == 0; // a unit step along the iterate
        run(advance, solve, &now, now.iterations);
        run(multiply, solve, &now, now.iterations + 1);
        now.iterations++;
        const double curvature = total_curvature(cg), weighted = sums.weighted;
        if (!isfinite(curvature) || (curvature <= 0 && !resuming)) {
            now.outcome = isfinite(curvature) ? PPN_NEGATIVE_CURVATURE : PPN_NOT_DEFINITE;
            break;
        }
        now.alpha = resuming ? 1 : weighted / curvature;
        run(descend, solve, &now, now.iterations + 1);
        sums = weigh_residual(solve, &now, goal);
        now.beta = resuming ? 0 : sums.weighted / weighted;
    }
    if (!isfinite(sums.squared)) now.outcome = PPN_NOT_DEFINITE;
    run(finish, solve, &now, 1);
    return now;
}

static Progress iterate_in_one_team(Solve solve) {
    Rendezvous meeting = {0};
    Progress end = {0};
    solve.meeting = &meeting;
#pragma omp parallel num_threads(cg_team_size(solve.matrix))
    {
        const Progress own = iterate(&solve);
        if (omp_get_thread_num() == 0) end = own;
    }
    return end;
}

static ppn_status solve_system(void *memory, ppn_linear_system *system) {
    State *const state = memory;
    const Solve solve = {
        .state = state,
        .system = system,
        .matrix = linear_system_of(system)->matrix,
        .passes = PICK_KERNEL(system->options->simd, cg_passes),
        .inverses = (const Mat3 *)system->inverse_blocks,
        .tolerance = system->value(system, "cg_tolerance"),
        .warm = system->value(system, "warm_start") != 0 && system->failed_solves > 0,
    };
    TRY(cg_reserve(&state->cg, solve.matrix));
    if (!solve.inverses) {
        TRY(ARRAY_RESIZE(&state->r, system->node_count));
        TRY(ARRAY_RESIZE(&state->z, system->node_count));
    }
    const Progress end = solve.inverses ? iterate_in_one_team(solve) : iterate(&solve);
    system->outcome = end.outcome;
    system->iterations = end.iterations;
    Instance *const preconditioner = linear_system_of(system)->preconditioner;
    if (end.bad_preconditioner && preconditioner)
        instance_blame(preconditioner,
                       "is not positive definite: it gave a z for which r · z is not above 0. If "
                       "the matrix is at fault, its update must set the outcome");
    return PPN_OK;
}

static void release(void *memory) {
    State *const state = memory;
    cg_free(&state->cg);
    free(state->r.items);
    free(state->z.items);
}

static const ppn_key KEYS[] = {
    {"cg_tolerance", "the relative residual at which PCG stops", PPN_KEY_NUMBER,
     .default_value = 1e-4, .min = 0, .max = 1, .open_min = true, .open_max = true},
    {"warm_start", "a retry starts from the failed solve's iterate", PPN_KEY_FLAG,
     .default_value = false},
};

const ppn_linear_solver linear_pcg = {
    .version = PPN_PART_VERSION,
    .name = "pcg",
    .summary = "Preconditioned conjugate gradients, which fail at negative curvature",
    .state_size = sizeof(State),
    .keys = KEYS,
    .key_count = COUNT_OF(KEYS),
    .preconditioned = true,
    .solve = solve_system,
    .release = release,
};
