#include "solvers/newton/newton.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/newton/finish.h"
#include "solvers/newton/inspector.h"
#include "solvers/newton/iteration.h"
#include "solvers/newton/line_search.h"
#include "solvers/newton/prediction.h"
#include "solvers/newton/reductions.h"
#include "solvers/newton/update.h"

enum {
    MAX_FLAT_STEPS = 10,        // see Approach
    MAX_RETRIES = 16,           // of a line search
    MAX_ESCAPES = 100,          // from saddles
    MAX_FAILED_SOLVES = 100000, // in one iteration; only a faulty plugin gets there
};

#define RETRY_FACTOR 1e-6
#define TRUSTED_RATIO_GAP 0.01 // Chen et al. 2024

// Solves for newton->step with what is selected.
static ppn_status solve(bool *solved, Newton *newton) {
    Instance *const preconditioner = &newton->parts[PART_PRECONDITIONER];
    TRY(system_update(&newton->system));
    TRY(linear_solve(newton->step.items, &newton->linear, newton_linear_problem(newton),
                     &newton->parts[PART_LINEAR_SOLVER],
                     preconditioner->state ? preconditioner : NULL));
    *solved = newton->linear.view.outcome == PPN_SOLVED && step_descends(newton);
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

// Finds the step, and what is to become of it.
static ppn_status choose_step(Plan *plan, ppn_iteration_record *record, Approach *approach,
                              Newton *newton, const ppn_observer *observer) {
    bool found = false;
    *plan = PLAN_FAIL;
    TRY(find_direction(&found, record, newton));
    if (!found) return PPN_OK;
    record->step_norm = nodes_max_norm(&newton->system, newton->step.items);
    stopwatch_lap(&newton->watch, PPN_PHASE_SOLVE);
    if (record->failed_solves > 0 && observer && observer->on_indefinite)
        inspector_show(newton, observer, record->iteration);
    return finish_judge(plan, record, approach, newton);
}

// Δxᵀ H Δx for the unprojected H.
static double step_curvature(Newton *newton) {
    element_curvatures(newton->scores.items, &newton->system, newton->step.items);
    const double curvature = sum_in_order(newton->scores.items, newton->system.element_count);
    stopwatch_lap(&newton->watch, PPN_PHASE_PROJECT);
    return curvature;
}

// A line search gives up after so many halvings, and a clamped Hessian can make a step of any
// length. So a search for a minimum tries again with a far shorter one.
static ppn_status search_line(LineSearch *search, Plan plan, ppn_result *result, Vec3 *x,
                              Newton *newton) {
    const SearchKind kind = plan == PLAN_ESCAPE ? SEARCH_ESCAPE
                            : plan == PLAN_LAST ? SEARCH_ARMIJO
                                                : SEARCH_OWN;
    for (int retries = 0;; retries++) {
        TRY(line_search(search, x, newton, result->energy, kind));
        result->counts.line_search_halvings += search->halvings;
        if (search->length > 0 || search->failure != PPN_LINE_SEARCH_FAILED || plan != PLAN_STEP ||
            !newton->system.problem->finish.at_minimum || retries == MAX_RETRIES)
            return PPN_OK;
        TRY(line_search_admit(&(bool){false}, newton, x));
        for (size_t i = 0; i < newton->step.count; i++)
            newton->step.items[i] = vec3_scale(RETRY_FACTOR, newton->step.items[i]);
    }
}

// Sets result->stop if it fails.
static ppn_status take_step(bool *lowered, Plan plan, ppn_result *result,
                            ppn_iteration_record *record, Vec3 *x, Newton *newton) {
    const bool trust_region = newton->options.filter == PPN_FILTER_TRUST_REGION;
    const double curvature = trust_region ? step_curvature(newton) : 0;
    LineSearch search;
    TRY(search_line(&search, plan, result, x, newton));
    if (search.length == 0) {
        // After a step of mere round-off, the next iteration starts from x again, and judges.
        if (plan != PLAN_STEP || finish_is_round_off(newton, record->step_norm))
            return line_search_admit(&(bool){false}, newton, x);
        result->stop = search.failure;
        return PPN_OK;
    }
    if (trust_region) {
        const double predicted = search.length * (search.slope + 0.5 * search.length * curvature);
        newton->system.mirror =
            !(fabs((search.energy - result->energy) / predicted - 1) <= TRUSTED_RATIO_GAP);
    }
    const Lagged lagged = newton->system.problem->lagged;
    if (lagged.follow) lagged.follow(lagged.context, search.length);
    *lowered = search.energy < result->energy && (!search.by_slopes || plan == PLAN_ESCAPE);
    record->step_length = search.length;
    result->energy = search.energy;
    result->counts.newton_iterations++;
    return PPN_OK;
}

static void evaluate_energy(ppn_result *result, const Vec3 *x, Newton *newton) {
    const Problem *const problem = newton->system.problem;
    result->energy = total_energy(problem->terms, problem->term_count, x, newton->system.threads);
    stopwatch_lap(&newton->watch, PPN_PHASE_EVALUATE);
}

// The approach starts again, since the minimum has moved.
static ppn_status renew(Approach *approach, ppn_result *result, const Vec3 *x, Newton *newton) {
    const Lagged lagged = newton->system.problem->lagged;
    TRY(lagged.renew(lagged.context));
    stopwatch_lap(&newton->watch, PPN_PHASE_COLLIDE);
    evaluate_energy(result, x, newton);
    *approach = (Approach){.norm = INFINITY, .shortest = INFINITY, .longest = approach->longest};
    return PPN_OK;
}

// Sets result->stop if the minimisation fails here.
static ppn_status carry_out(Plan plan, Approach *approach, ppn_result *result,
                            ppn_iteration_record *record, Vec3 *x, Newton *newton) {
    if (plan == PLAN_FAIL) result->stop = PPN_INDEFINITE;
    if (plan == PLAN_FAIL || plan == PLAN_END) return PPN_OK;
    if (plan != PLAN_LAST &&
        result->counts.newton_iterations >= newton->system.problem->max_iterations) {
        result->stop = PPN_MAX_ITERATIONS;
        return PPN_OK;
    }
    bool lowered = false;
    TRY(take_step(&lowered, plan, result, record, x, newton));
    if (plan == PLAN_RENEW) return renew(approach, result, x, newton);
    finish_note_step(approach, record, lowered, newton);
    if (plan != PLAN_ESCAPE) return PPN_OK;
    approach->flat = !lowered || ++approach->escapes >= MAX_ESCAPES;
    if (lowered) approach->norm = approach->shortest = INFINITY;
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

static ppn_status iterate(ppn_result *result, Approach *approach, Vec3 *x, Newton *newton,
                          const ppn_observer *observer) {
    result->stop = PPN_CONVERGED;
    for (int32_t index = 0; approach->flat_steps < MAX_FLAT_STEPS; index++) {
        TRY(system_begin(&newton->system, x));
        TRY(iteration_begin(newton, index));
        result->residual = newton->iteration.residual;
        if (!isfinite(result->energy) || !isfinite(result->residual)) {
            result->stop = PPN_NOT_FINITE;
            return PPN_OK;
        }
        ppn_iteration_record record = {.iteration = (int32_t)result->counts.newton_iterations + 1,
                                       .energy = result->energy,
                                       .residual = result->residual};
        Plan plan;
        TRY(choose_step(&plan, &record, approach, newton, observer));
        TRY(carry_out(plan, approach, result, &record, x, newton));
        const bool go_on = report(&result->counts, &record, newton, observer);
        if (result->stop != PPN_CONVERGED || plan == PLAN_END || plan == PLAN_LAST) {
            newton->cancelled = !go_on;
            return PPN_OK;
        }
        if (go_on) continue;
        result->stop = PPN_CANCELLED;
        return PPN_OK;
    }
    result->stop = PPN_STALLED;
    return PPN_OK;
}

ppn_status newton_minimize(ppn_result *result, Vec3 *x, Newton *newton,
                           const ppn_observer *observer) {
    System *const system = &newton->system;
    const Instance *const strategy = &newton->parts[PART_STRATEGY];
    memset(strategy->state, 0, strategy->part.state_size);
    newton->cause.message[0] = '\0';
    newton->cancelled = false;
    system->eigen = newton->options.eigen;
    system->mirror = newton->options.filter != PPN_FILTER_CLAMP;
    evaluate_energy(result, x, newton);
    // A predicted start has felt no force yet, and to stop there would lose every gentle one.
    Approach approach = {.norm = INFINITY, .shortest = INFINITY};
    if (newton->predict || system->problem->trusts_guess)
        TRY(predict(&approach.owed, &result->energy, x, newton));
    if (approach.owed) follow(newton);
    const Lagged lagged = system->problem->lagged;
    if (lagged.follow) lagged.follow(lagged.context, 0);
    return iterate(result, &approach, x, newton, observer);
}
