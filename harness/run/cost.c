#include "harness/run/cost.h"

#include "harness/run/cost_match.h"

// By Amdahl's law from the times on one and two threads (results/bench.csv).
#define SERIAL_SHARE 0.105
// For a process, its scene and its files.
#define START_SECONDS 0.005
// A drawn step over the mean one, since a sample favours the hard steps. This is Press's.
#define SAMPLE_COST 1.5

// The numbers here and below are rounded from a least-squares fit to the logarithms of the table's
// times, with a factor for each scene. Finer meshes take more Newton and CG iterations, and short
// steps fewer.
static double relative_step_cost(double dofs, double dt) {
    return pow(dofs + 100, 1.4) * pow(fmin(dt, 1), 0.35);
}

// A Cholesky factor fills in, and so falls behind CG as the mesh grows: the power is that of Press.
static double relative_solver_cost(SolverKind solver, double dofs) {
    return (names_equal(solver.strategy, "pn") ? 2 : 1) *
           (names_equal(solver.eigen, "lapack") ? 3 : 1) *
           (names_equal(solver.linear, "llt") ? 2 * pow((dofs + 100) / 2000, 0.2) : 1);
}

// A run of one step that is as the table's are on average, for a scene that the table lacks.
static const MeasuredRun *typical_run(void) {
    static MeasuredRun typical;
    if (typical.steps > 0) return &typical;
    typical = (MeasuredRun){.dofs = 1000, .dt = 0.01, .steps = 1, .solver = {"", "", "", ""}};
    const CostTable table = cost_table();
    double log_seconds = 0, log_validate = 0;
    for (size_t i = 0; i < table.count; i++) {
        const MeasuredRun *run = &table.runs[i];
        const double size = run->steps * relative_step_cost(run->dofs, run->dt) /
                            relative_step_cost(typical.dofs, typical.dt);
        log_seconds += log(run->seconds / size / relative_solver_cost(run->solver, run->dofs));
        log_validate += log(fmax(run->seconds_validate, 1e-6) / size);
    }
    typical.seconds = exp(log_seconds / fmax((double)table.count, 1));
    typical.seconds_validate = exp(log_validate / fmax((double)table.count, 1));
    return &typical;
}

static CostMatch match_or_typical(const RunRequest *request, SolverKind solver) {
    const CostMatch match = cost_match(request, solver);
    return match.run ? match : (CostMatch){.run = typical_run()};
}

// The share of the matched run's cost that is spent by a simulated time. Past its end, the run goes
// on as in its second half.
static double share_until(CostMatch match, double time) {
    const double place = time / (match.run->dt * match.run->steps), *profile = match.profile;
    if (!profile) return place;
    if (place >= 1) return 1 + (place - 1) * 2 * (1 - profile[PROFILE_PARTS / 2]);
    const double parts = place * PROFILE_PARTS;
    const int part = (int)fmin(parts, PROFILE_PARTS - 1);
    return profile[part] + (parts - part) * (profile[part + 1] - profile[part]);
}

static RunEstimate estimate_whole(const RunRequest *request, const SolverSpec *solver) {
    const SolverKind kind = solver_kind(solver);
    const CostMatch match = match_or_typical(request, kind);
    const MeasuredRun *run = match.run;
    const double dofs = (double)request->setup.estimated_dofs, dt = request->setup.dt;
    const double factor = share_until(match, dt * (double)request->setup.steps) * run->dt / dt *
                          relative_step_cost(dofs, dt) / relative_step_cost(run->dofs, run->dt);
    const double solving = factor * run->seconds * relative_solver_cost(kind, dofs) /
                           relative_solver_cost(run->solver, run->dofs);
    const double validating = solver->options.validate ? factor * run->seconds_validate : 0;
    const double seconds = START_SECONDS + solving + validating;
    return (RunEstimate){.seconds = seconds,
                         .serial_share = 1 - (1 - SERIAL_SHARE) * solving / seconds,
                         .rough = !match.close};
}

RunEstimate run_estimate(const RunRequest *request) {
    RunEstimate total = estimate_whole(request, &request->solver);
    for (size_t i = 0; i < request->members.count; i++) {
        const RunEstimate member = estimate_whole(request, &request->members.items[i]->solver);
        total.seconds += fmin(SAMPLE_COST * request->share, 1) * member.seconds;
        total.rough |= member.rough;
    }
    return total;
}

double run_cost(const RunRequest *request) {
    return run_estimate(request).seconds;
}

double run_reference_share(const RunRequest *request) {
    if (request->members.count == 0) return 1;
    return estimate_whole(request, &request->solver).seconds / run_cost(request);
}

double run_wall_seconds(RunEstimate estimate, int32_t threads) {
    return estimate.seconds * (estimate.serial_share + (1 - estimate.serial_share) / threads);
}

double run_fraction_done(const RunRequest *request, int64_t steps) {
    static Digest last_key;
    static CostMatch last_match;
    if (steps >= request->setup.steps) return 1;
    if (!last_match.run || !names_equal(last_key.hex, request->key.hex)) {
        last_match = match_or_typical(request, solver_kind(&request->solver));
        last_key = request->key;
    }
    const double dt = request->setup.dt;
    return share_until(last_match, dt * (double)steps) /
           share_until(last_match, dt * (double)request->setup.steps);
}
