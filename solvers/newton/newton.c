#include "solvers/newton/newton.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/newton/inspector.h"
#include "solvers/newton/iteration.h"
#include "solvers/newton/line_search.h"
#include "solvers/newton/reductions.h"

enum {
    MAX_FLAT_STEPS = 10,        // in a row, that do not lower the energy
    MAX_FAILED_SOLVES = 100000, // in one iteration; only a faulty plugin gets there
};

#define TRUSTED_RATIO_GAP 0.01 // Chen et al. 2024

ppn_status newton_init(Newton *newton, const Problem *problem, const ppn_solver_options *options) {
    *newton = (Newton){.options = *options};
    newton->options.simd = simd_resolve(options->simd);
    if (options->threads == 0) newton->options.threads = omp_get_max_threads();
    cholesky_init(&newton->cholesky, FACTOR_LLT);
    newton->strategy_state = malloc(options->strategy->state_size + 1);
    if (!newton->strategy_state) return PPN_OUT_OF_MEMORY;
    TRY(ARRAY_RESIZE(&newton->step, problem->node_count));
    TRY(ARRAY_RESIZE(&newton->trial, problem->node_count));
    TRY(system_init(&newton->system, problem, newton->options.threads, newton->options.simd));
    newton->system.watch = &newton->watch;
    return PPN_OK;
}

void newton_free(Newton *newton) {
    if (!newton->options.strategy) return;
    system_free(&newton->system);
    pcg_free(&newton->pcg);
    cholesky_free(&newton->cholesky);
    free(newton->step.items);
    free(newton->trial.items);
    free(newton->strategy_state);
    free(newton->residuals.items);
    free(newton->scores.items);
}

// Solves for newton->step with what is selected. A step that does not descend is a failure too.
static ppn_status solve(PcgOutcome *outcome, Newton *newton, ppn_linear linear) {
    System *const system = &newton->system;
    const Vec3 *const gradient = system->gradient.items;
    Vec3 *const step = newton->step.items;
    TRY(system_update(system));
    *outcome = (PcgOutcome){0};
    if (linear == PPN_LINEAR_LLT) {
        TRY(cholesky_solve(&outcome->solved, step, &newton->cholesky, &system->matrix, gradient));
    } else {
        const PcgRequest request = {
            gradient, newton->options.cg_tolerance,
            newton->options.warm_start && newton->iteration.failed_solves > 0, system->simd};
        TRY(pcg_solve(outcome, step, &newton->pcg, &system->matrix, request));
    }
    newton->step_is_failed_direction = linear == PPN_LINEAR_PCG && !outcome->solved;
    if (outcome->solved && newton->iteration.residual > 0)
        outcome->solved = nodes_dot(system, step, gradient) < 0;
    stopwatch_lap(&newton->watch, PPN_PHASE_SOLVE);
    return PPN_OK;
}

// Solves until it succeeds, or until the strategy has nothing left to try.
static ppn_status find_direction(bool *found, ppn_iteration_record *record, Newton *newton) {
    const ppn_strategy *const strategy = newton->options.strategy;
    const System *const system = &newton->system;
    ppn_iteration *const iteration = &newton->iteration;
    PcgOutcome outcome;
    if (strategy->before_solve) strategy->before_solve(newton->strategy_state, iteration);
    do {
        TRY(solve(&outcome, newton, newton->options.linear));
        record->cg_iterations += outcome.iterations;
        if (outcome.solved || ++iteration->failed_solves == MAX_FAILED_SOLVES) break;
        if (strategy->after_failure) strategy->after_failure(newton->strategy_state, iteration);
    } while (system->selected_count > system->projected_count ||
             system->shift != system->applied_shift);

    *found = outcome.solved;
    record->delta = iteration->delta;
    record->failed_solves = iteration->failed_solves;
    record->hessians = system->element_count;
    record->projected_hessians = system->projected_count;
    if (*found && strategy->after_success)
        strategy->after_success(newton->strategy_state, iteration);
    return PPN_OK;
}

// Replaces the step by PN's under Cholesky: the same test of convergence whatever the solver.
static ppn_status validate(bool *found, Newton *newton) {
    System *const system = &newton->system;
    const bool mirror = system->mirror;
    PcgOutcome outcome = {0};
    newton->watch.validating = true;
    system->eigen = PPN_EIGEN_BATCHED;
    system->mirror = false;
    system_deselect(system);
    system_select(system, NULL, 0);
    const ppn_status status = solve(&outcome, newton, PPN_LINEAR_LLT);
    newton->watch.validating = false;
    system->eigen = newton->options.eigen;
    system->mirror = mirror;
    *found = outcome.solved;
    return status;
}

// Finds the step to take. Sets *stop instead if there is none, or none is needed.
static ppn_status choose_step(bool *stop, ppn_result *result, ppn_iteration_record *record,
                              Newton *newton, const ppn_observer *observer) {
    const System *const system = &newton->system;
    const double tolerance = system->problem->tolerance;
    bool found = false;
    *stop = true;
    result->stop = PPN_INDEFINITE;
    TRY(find_direction(&found, record, newton));
    if (!found) return PPN_OK;
    record->step_norm = nodes_max_norm(system, newton->step.items);
    stopwatch_lap(&newton->watch, PPN_PHASE_SOLVE);
    if (record->failed_solves > 0 && observer && observer->on_indefinite)
        inspector_show(newton, observer, record->iteration);

    if (record->step_norm < tolerance && newton->options.validate) {
        TRY(validate(&found, newton));
        if (!found) return PPN_OK;
        const double norm = nodes_max_norm(system, newton->step.items);
        if (norm >= tolerance) {
            result->counts.validation_rejections++;
            record->step_norm = norm;
        }
    }
    if (record->step_norm < tolerance)
        result->stop = PPN_CONVERGED;
    else if (result->counts.newton_iterations >= system->problem->max_iterations)
        result->stop = PPN_MAX_ITERATIONS;
    else
        *stop = false;
    return PPN_OK;
}

// Δxᵀ H Δx for the unprojected H.
static double step_curvature(Newton *newton) {
    element_curvatures(newton->scores.items, &newton->system, newton->step.items);
    const double curvature = sum_in_order(newton->scores.items, newton->system.element_count);
    stopwatch_lap(&newton->watch, PPN_PHASE_PROJECT);
    return curvature;
}

static ppn_status take_step(bool *stop, ppn_result *result, ppn_iteration_record *record, Vec3 *x,
                            Newton *newton) {
    const bool trust_region = newton->options.filter == PPN_FILTER_TRUST_REGION;
    const double curvature = trust_region ? step_curvature(newton) : 0;
    LineSearch search;
    TRY(line_search(&search, x, newton, result->energy));
    result->counts.line_search_halvings += search.halvings;
    *stop = search.length == 0;
    if (*stop) {
        result->stop = search.failure;
        return PPN_OK;
    }
    if (trust_region) {
        const double predicted = search.length * (search.slope + 0.5 * search.length * curvature);
        newton->system.mirror =
            !(fabs((search.energy - result->energy) / predicted - 1) <= TRUSTED_RATIO_GAP);
    }
    record->step_length = search.length;
    result->energy = search.energy;
    result->counts.newton_iterations++;
    return PPN_OK;
}

// Counts an iteration's work and shows it. False if the observer wants to stop.
static bool report(ppn_counts *counts, const ppn_iteration_record *record, Newton *newton,
                   const ppn_observer *observer) {
    counts->cg_iterations += record->cg_iterations;
    counts->failed_solves += record->failed_solves;
    counts->hessians += record->hessians;
    counts->projected_hessians += record->projected_hessians;
    const bool go_on =
        !observer || !observer->on_iteration || observer->on_iteration(observer->context, record);
    stopwatch_skip(&newton->watch);
    return go_on;
}

ppn_status newton_minimize(ppn_result *result, Vec3 *x, Newton *newton,
                           const ppn_observer *observer) {
    System *const system = &newton->system;
    memset(newton->strategy_state, 0, newton->options.strategy->state_size);
    system->eigen = newton->options.eigen;
    system->mirror = newton->options.filter != PPN_FILTER_CLAMP;
    result->energy =
        total_energy(system->problem->terms, system->problem->term_count, x, system->threads);
    stopwatch_lap(&newton->watch, PPN_PHASE_EVALUATE);

    for (int32_t index = 0, flat_steps = 0; flat_steps < MAX_FLAT_STEPS; index++) {
        TRY(system_begin(system, x));
        TRY(iteration_begin(newton, index));
        result->residual = newton->iteration.residual;
        if (!isfinite(result->energy) || !isfinite(result->residual)) {
            result->stop = PPN_NOT_FINITE;
            return PPN_OK;
        }
        ppn_iteration_record record = {.iteration = (int32_t)result->counts.newton_iterations + 1,
                                       .energy = result->energy,
                                       .residual = result->residual};
        bool stop = false;
        TRY(choose_step(&stop, result, &record, newton, observer));
        if (!stop) TRY(take_step(&stop, result, &record, x, newton));
        if (!report(&result->counts, &record, newton, observer) && !stop) {
            result->stop = PPN_CANCELLED;
            stop = true;
        }
        if (stop) return PPN_OK;
        flat_steps = result->energy < record.energy ? 0 : flat_steps + 1;
    }
    result->stop = PPN_STALLED;
    return PPN_OK;
}

ppn_status explain_status(ppn_status status, ppn_error *error) {
    if (status == PPN_OUT_OF_MEMORY) return FAIL(error, status, "the solver ran out of memory");
    if (status == PPN_FAILED)
        return FAIL(error, status, "CHOLMOD or LAPACK reported an internal error");
    return status;
}
