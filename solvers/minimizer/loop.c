#include "solvers/minimizer/loop.h"

#include "solvers/minimizer/inspector.h"
#include "solvers/minimizer/local.h"
#include "solvers/minimizer/newton_steps.h"
#include "solvers/minimizer/objective.h"
#include "solvers/minimizer/prediction.h"
#include "solvers/minimizer/referee.h"
#include "solvers/system/reductions.h"

enum { MAX_FLAT_STEPS = 10 }; // of Newton's method; see Approach

static void follow(Minimizer *minimizer) {
    const Follower follower = minimizer->system.problem->follower;
    if (follower.follow) follower.follow(follower.context);
    stopwatch_skip(&minimizer->watch);
}

// Counts an iteration's work and shows it. False if the observer wants to stop.
static bool report(ppn_counts *counts, ppn_iteration_record *record, Minimizer *minimizer,
                   const ppn_observer *observer) {
    counts->cg_iterations += record->cg_iterations;
    counts->failed_solves += record->failed_solves;
    counts->hessians += record->hessians;
    counts->projected_hessians += record->projected_hessians;
    stopwatch_lap(&minimizer->watch, PPN_PHASE_LINE_SEARCH);
    record->seconds = counts->seconds;
    if (record->step_length > 0) follow(minimizer);
    const bool go_on =
        !observer || !observer->on_iteration || observer->on_iteration(observer->context, record);
    stopwatch_skip(&minimizer->watch);
    return go_on;
}

static ppn_status iterate(ppn_result *result, Approach *approach, Vec3 *x, Minimizer *minimizer,
                          const ppn_observer *observer) {
    Referee referee = {.owed = approach->owed};
    result->stop = PPN_CONVERGED;
    while (approach->flat_steps < MAX_FLAT_STEPS) {
        ppn_iteration_record record = {.iteration = (int32_t)result->counts.newton_iterations + 1,
                                       .delta = INFINITY};
        TRY(objective_ask(&record, result, minimizer, observer && observer->on_iteration));
        if (result->stop != PPN_CONVERGED) return PPN_OK;
        bool ended = false;
        TRY(minimizer_is_newton(minimizer)
                ? newton_advance(&ended, approach, result, x, minimizer, observer)
                : referee_advance(&ended, &referee, result, x, minimizer));
        if (minimizer->solver.local != LOCAL_NEVER && !ended && record.step_length > 0)
            TRY(local_iterate(result, &record, x, minimizer, minimizer_run));
        const bool go_on = report(&result->counts, &record, minimizer, observer);
        if (result->stop != PPN_CONVERGED || ended) {
            minimizer->cancelled = !go_on;
            return PPN_OK;
        }
        if (go_on) continue;
        result->stop = PPN_CANCELLED;
        return PPN_OK;
    }
    result->stop = PPN_STALLED;
    return PPN_OK;
}

ppn_status minimizer_run(ppn_result *result, Vec3 *x, Minimizer *minimizer,
                         const ppn_observer *observer) {
    System *const system = &minimizer->system;
    const Problem *const problem = system->problem;
    minimizer->cause.message[0] = '\0';
    minimizer->cancelled = minimizer->has_gradient = false;
    system->x = x;
    system->eigen = minimizer->options.eigen;
    system->mirror = minimizer->options.filter != PPN_FILTER_CLAMP;
    const bool predicts = minimizer->solver.predict || problem->trusts_guess;
    result->energy = predicts || minimizer_is_newton(minimizer) ? system_energy(system, x) : NAN;
    stopwatch_lap(&minimizer->watch, PPN_PHASE_EVALUATE);
    objective_start(minimizer);
    // A predicted start has felt no force yet, and to stop there would lose every gentle one.
    Approach approach = {.norm = INFINITY, .shortest = INFINITY};
    if (predicts) TRY(predict(&approach.owed, &result->energy, x, minimizer));
    if (approach.owed) follow(minimizer);
    if (problem->lagged.follow) problem->lagged.follow(problem->lagged.context, 0);
    if (observer && observer->on_start) TRY(inspector_show(minimizer, observer, 0));
    TRY(iterate(result, &approach, x, minimizer, observer));
    if (isnan(result->energy))
        result->energy = total_energy(problem->terms, problem->term_count, x, system->threads);
    stopwatch_skip(&minimizer->watch);
    return PPN_OK;
}
