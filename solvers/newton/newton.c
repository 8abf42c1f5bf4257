#include "solvers/newton/newton.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/newton/inspector.h"
#include "solvers/newton/iteration.h"
#include "solvers/newton/line_search.h"
#include "solvers/newton/prediction.h"
#include "solvers/newton/reductions.h"
#include "solvers/newton/update.h"
#include "solvers/newton/validation.h"

enum {
    MAX_FLAT_STEPS = 10,        // in a row, that neither lower the energy nor are the shortest yet
    MAX_FAILED_SOLVES = 100000, // in one iteration; only a faulty plugin gets there
};

#define TRUSTED_RATIO_GAP 0.01 // Chen et al. 2024

// A step that does not descend is a failed solve too.
static bool descends(const Newton *newton) {
    const System *const system = &newton->system;
    return !(newton->iteration.residual > 0) ||
           nodes_dot(system, newton->step.items, system->gradient.items) < 0;
}

// Solves for newton->step with what is selected.
static ppn_status solve(bool *solved, Newton *newton) {
    Instance *const preconditioner = &newton->parts[PART_PRECONDITIONER];
    TRY(system_update(&newton->system));
    TRY(linear_solve(newton->step.items, &newton->linear, newton_linear_problem(newton),
                     &newton->parts[PART_LINEAR_SOLVER],
                     preconditioner->state ? preconditioner : NULL));
    *solved = newton->linear.view.outcome == PPN_SOLVED && descends(newton);
    stopwatch_lap(&newton->watch, PPN_PHASE_SOLVE);
    return PPN_OK;
}

static ppn_status ask_strategy(Newton *newton, void (*callback)(void *, ppn_iteration *)) {
    Instance *const strategy = &newton->parts[PART_STRATEGY];
    if (callback) callback(strategy->state, &newton->iteration);
    return instance_conclude(strategy, PPN_OK);
}

// Solves until it succeeds, or until the strategy has nothing left to try.
static ppn_status find_direction(bool *found, ppn_iteration_record *record, Newton *newton) {
    const ppn_strategy *const strategy = newton->options.strategy;
    const System *const system = &newton->system;
    ppn_iteration *const iteration = &newton->iteration;
    TRY(ask_strategy(newton, strategy->before_solve));
    do {
        TRY(solve(found, newton));
        record->cg_iterations += newton->linear.view.iterations;
        if (*found || ++iteration->failed_solves == MAX_FAILED_SOLVES) break;
        TRY(ask_strategy(newton, strategy->after_failure));
    } while (system->selected_count > system->projected_count ||
             system->shift != system->applied_shift);

    record->delta = iteration->delta;
    record->failed_solves = iteration->failed_solves;
    record->hessians = system->element_count;
    record->projected_hessians = system->projected_count;
    return *found ? ask_strategy(newton, strategy->after_success) : PPN_OK;
}

// A validation that overrules has done the solver's work, so the run pays for it.
static ppn_status validate(bool *found, ppn_iteration_record *record, Newton *newton) {
    const System *const system = &newton->system;
    ppn_counts spent = {0}, *const counts = newton->watch.counts;
    newton->watch.counts = &spent;
    const ppn_status status = validation_solve(found, newton);
    *found = *found && descends(newton);
    stopwatch_lap(&newton->watch, PPN_PHASE_SOLVE);
    newton->watch.counts = counts;
    TRY(status);
    const double norm = *found ? nodes_max_norm(system, newton->step.items) : 0;
    const bool overrules = norm >= system->problem->tolerance;
    for (ppn_phase phase = 0; phase < PPN_PHASE_COUNT; phase++)
        stopwatch_charge(&newton->watch, overrules ? phase : PPN_PHASE_VALIDATE,
                         spent.phase_seconds[phase]);
    if (!overrules) return PPN_OK;
    newton->watch.counts->validation_rejections++;
    record->step_norm = norm;
    record->hessians += system->element_count;
    record->projected_hessians += system->element_count;
    return PPN_OK;
}

// Finds the step to take. Sets *stop instead if there is none, or none is needed. A step that is
// `owed` is taken however short it is.
static ppn_status choose_step(bool *stop, ppn_result *result, ppn_iteration_record *record,
                              Newton *newton, const ppn_observer *observer, bool owed) {
    const System *const system = &newton->system;
    const double tolerance = owed ? 0 : system->problem->tolerance;
    bool found = false;
    *stop = true;
    result->stop = PPN_INDEFINITE;
    TRY(find_direction(&found, record, newton));
    if (!found) return PPN_OK;
    record->step_norm = nodes_max_norm(system, newton->step.items);
    stopwatch_lap(&newton->watch, PPN_PHASE_SOLVE);
    if (record->failed_solves > 0 && observer && observer->on_indefinite)
        inspector_show(newton, observer, record->iteration);

    if (record->step_norm < tolerance && newton->options.validate)
        TRY(validate(&found, record, newton));
    if (!found) return PPN_OK;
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

static ppn_status take_step(bool *stop, bool *lowered, ppn_result *result,
                            ppn_iteration_record *record, Vec3 *x, Newton *newton) {
    const bool trust_region = newton->options.filter == PPN_FILTER_TRUST_REGION;
    const double curvature = trust_region ? step_curvature(newton) : 0;
    LineSearch search;
    TRY(line_search(&search, x, newton, result->energy));
    result->counts.line_search_halvings += search.halvings;
    if (search.length == 0) {
        result->stop = search.failure;
        // An owed step may be mere round-off. The next iteration starts from x again, and judges.
        *stop = record->step_norm >= newton->system.problem->tolerance;
        return *stop ? PPN_OK : line_search_admit(&(bool){false}, newton, x);
    }
    if (trust_region) {
        const double predicted = search.length * (search.slope + 0.5 * search.length * curvature);
        newton->system.mirror =
            !(fabs((search.energy - result->energy) / predicted - 1) <= TRUSTED_RATIO_GAP);
    }
    *lowered = search.energy < result->energy && !search.by_slopes;
    record->step_length = search.length;
    result->energy = search.energy;
    result->counts.newton_iterations++;
    return PPN_OK;
}

static void follow(Newton *newton) {
    const Follower follower = newton->system.problem->follower;
    if (follower.follow) follower.follow(follower.context);
    stopwatch_skip(&newton->watch);
}

// Counts an iteration's work and shows it. False if the observer wants to stop.
static bool report(ppn_counts *counts, const ppn_iteration_record *record, Newton *newton,
                   const ppn_observer *observer) {
    counts->cg_iterations += record->cg_iterations;
    counts->failed_solves += record->failed_solves;
    counts->hessians += record->hessians;
    counts->projected_hessians += record->projected_hessians;
    if (record->step_length > 0) follow(newton);
    const bool go_on =
        !observer || !observer->on_iteration || observer->on_iteration(observer->context, record);
    stopwatch_skip(&newton->watch);
    return go_on;
}

ppn_status newton_minimize(ppn_result *result, Vec3 *x, Newton *newton,
                           const ppn_observer *observer) {
    System *const system = &newton->system;
    const Instance *const strategy = &newton->parts[PART_STRATEGY];
    memset(strategy->state, 0, strategy->part.state_size);
    newton->cause.message[0] = '\0';
    system->eigen = newton->options.eigen;
    system->mirror = newton->options.filter != PPN_FILTER_CLAMP;
    result->energy =
        total_energy(system->problem->terms, system->problem->term_count, x, system->threads);
    stopwatch_lap(&newton->watch, PPN_PHASE_EVALUATE);
    bool predicted = false;
    if (newton->predict) TRY(predict(&predicted, &result->energy, x, newton));
    if (predicted) follow(newton);

    double shortest = INFINITY;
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
        bool stop = false, lowered = false;
        // A predicted start has felt no force yet, and to stop there would lose every gentle one.
        TRY(choose_step(&stop, result, &record, newton, observer, predicted && index == 0));
        if (!stop) TRY(take_step(&stop, &lowered, result, &record, x, newton));
        if (!report(&result->counts, &record, newton, observer) && !stop) {
            result->stop = PPN_CANCELLED;
            stop = true;
        }
        if (stop) return PPN_OK;
        flat_steps = lowered || record.step_norm < shortest ? 0 : flat_steps + 1;
        shortest = lesser(shortest, record.step_norm);
    }
    result->stop = PPN_STALLED;
    return PPN_OK;
}
