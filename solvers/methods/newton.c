// Newton's method: solves H Δx = −g, and asks its strategy what to project until that succeeds.
//
// It works on the validation's own system, since the paper's rule lets the two share a matrix.
#include "solvers/methods/iteration.h"
#include "solvers/methods/methods.h"
#include "solvers/minimizer/finish.h"
#include "solvers/system/update.h"

enum { MAX_FAILED_SOLVES = 100000 }; // in one iteration; only a faulty plugin gets there

// Solves for the step with what is selected.
static ppn_status solve(bool *solved, const Iteration *iteration) {
    Minimizer *const minimizer = iteration->minimizer;
    TRY(system_update(&minimizer->system));
    LinearProblem problem = system_linear_problem(&minimizer->system);
    problem.failed_solves = iteration->view.failed_solves;
    problem.follows = iteration->view.index > 0 || problem.failed_solves > 0;
    TRY(linear_solve(minimizer->step.items, &minimizer->linear, problem,
                     &minimizer->parts[PART_LINEAR_SOLVER], minimizer_preconditioner(minimizer)));
    *solved = minimizer->linear.view.outcome == PPN_SOLVED && step_descends(minimizer);
    stopwatch_lap(&minimizer->watch, PPN_PHASE_SOLVE);
    return PPN_OK;
}

static ppn_status ask_strategy(Iteration *iteration, void (*callback)(void *, ppn_iteration *)) {
    Instance *const strategy = &iteration->minimizer->parts[PART_STRATEGY];
    if (callback) callback(strategy->state, &iteration->view);
    return instance_conclude(strategy, PPN_OK);
}

// Solves until it succeeds, or until the strategy has nothing left to try.
static ppn_status find_direction(bool *found, ppn_iteration_record *record, Iteration *iteration) {
    const Minimizer *const minimizer = iteration->minimizer;
    const ppn_strategy *const strategy = minimizer->options.strategy;
    const System *const system = &minimizer->system;
    TRY(ask_strategy(iteration, strategy->before_solve));
    do {
        TRY(solve(found, iteration));
        record->cg_iterations += minimizer->linear.view.iterations;
        if (*found || ++iteration->view.failed_solves == MAX_FAILED_SOLVES) break;
        TRY(ask_strategy(iteration, strategy->after_failure));
    } while (system->selected_count > system->projected_count ||
             system->shift != system->applied_shift);

    record->delta = iteration->view.delta;
    record->failed_solves = iteration->view.failed_solves;
    record->hessians = system->element_count;
    record->projected_hessians = system->projected_count;
    return *found ? ask_strategy(iteration, strategy->after_success) : PPN_OK;
}

static ppn_status step(void *state, ppn_objective *view) {
    Iteration *const iteration = state;
    Minimizer *const minimizer = minimizer_of(view);
    Objective *const objective = &minimizer->objective;
    const Instance *const strategy = &minimizer->parts[PART_STRATEGY];
    if (view->index == 0) memset(strategy->state, 0, strategy->part.state_size);
    TRY(minimizer->has_gradient ? system_place(&minimizer->system)
                                : system_begin(&minimizer->system, minimizer->system.x));
    minimizer->has_gradient = false;
    stopwatch_lap(&minimizer->watch, PPN_PHASE_ASSEMBLE);
    objective->known.gradient = true;
    TRY(iteration_begin(iteration, minimizer));
    bool found = false;
    if (isfinite(view->energy(view)) && isfinite(iteration->view.residual))
        TRY(find_direction(&found, objective->record, iteration));
    objective->has_no_step = !found;
    return PPN_OK;
}

const ppn_method method_newton = {
    .version = PPN_PART_VERSION,
    .name = "newton",
    .summary = "Newton's method, with a strategy for an indefinite matrix",
    .state_size = sizeof(Iteration),
    .solves = true,
    .searches = true,
    .step = step,
};
