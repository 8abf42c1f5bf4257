#include "solvers/minimizer/local.h"

#include "solvers/system/assembly.h"
#include "solvers/system/reductions.h"

enum { FEWEST_ITERATIONS = 2, MOST_ITERATIONS = 10 }; // of one part
enum { FEWEST_NODES = 1000 };                         // under LOCAL_AUTO; fewer gain nothing

// In iterations of the whole mesh. One of a part counts as its share of the nodes.
#define BUDGET 0.8        // after each of those
#define COST_OF_PART 0.15 // to choose it and set it up

static bool has_iterations_left(void *context, const ppn_iteration_record *record) {
    return record->iteration < *(const int *)context;
}

// However it stops, the excerpt is left in a valid state of no higher energy.
static ppn_status minimize_part(ppn_counts *counts, Minimizer *whole, Minimize *minimize,
                                int iterations) {
    Excerpt *const excerpt = &whole->excerpt;
    Solver solver = whole->solver;
    solver.local = LOCAL_NEVER;
    solver.predict = solver.options.validate = false;
    const ppn_observer limit = {.context = &iterations, .on_iteration = has_iterations_left};
    ppn_result result = {0};
    Minimizer part;
    excerpt->problem.max_iterations = iterations;
    ppn_status status = minimizer_init(&part, &excerpt->problem, &solver);
    stopwatch_lap(&whole->watch, PPN_PHASE_ASSEMBLE);
    part.watch = stopwatch_start(&result.counts);
    if (status == PPN_OK) status = minimize(&result, excerpt->x.items, &part, &limit);
    stopwatch_skip(&whole->watch);
    whole->cause = part.cause;
    minimizer_free(&part);
    *counts = result.counts;
    return status;
}

static void charge(ppn_counts *counts, ppn_iteration_record *record, ppn_counts part,
                   double share) {
    record->cg_iterations += llround(share * (double)part.cg_iterations);
    record->hessians += part.hessians;
    record->projected_hessians += part.projected_hessians;
    counts->local_iterations += part.newton_iterations;
    counts->gradients += part.gradients;
    counts->energies += part.energies;
    counts->seconds += part.seconds;
    for (ppn_phase phase = 0; phase < PPN_PHASE_COUNT; phase++)
        counts->phase_seconds[phase] += part.phase_seconds[phase];
}

// Sets the share of the nodes that are marked, or 0 if that would be above `most`. `step` may be
// NULL.
static ppn_status choose_part(double *share, Minimizer *minimizer, const Vec3 *step, double most) {
    System *const system = &minimizer->system;
    Trouble *const trouble = &minimizer->trouble;
    *share = 0;
    TRY(trouble_clear(trouble, system));
    if (step && trouble_add_moving(trouble, system, step) > most) return PPN_OK;
    TRY(system_number(system));
    TRY(assemble_gradient(system));
    minimizer->has_gradient = true;
    if (trouble_add_unbalanced(trouble, system) > most) return PPN_OK;
    const double grown = trouble_add_neighbours(trouble, &system->matrix);
    if (grown <= most) *share = grown;
    return PPN_OK;
}

static ppn_status solve_part(ppn_counts *counts, Vec3 *x, Minimizer *minimizer, Minimize *minimize,
                             int iterations) {
    const System *const system = &minimizer->system;
    minimizer->has_gradient = false;
    ppn_status status = excerpt_open(&minimizer->excerpt, system->problem, x,
                                     minimizer->trouble.marked.items, system->threads);
    if (status == PPN_OK) status = minimize_part(counts, minimizer, minimize, iterations);
    const ppn_status closed = excerpt_close(status == PPN_OK ? x : NULL, &minimizer->excerpt);
    stopwatch_lap(&minimizer->watch, PPN_PHASE_COLLIDE);
    return status == PPN_OK ? closed : status;
}

ppn_status local_iterate(ppn_result *result, ppn_iteration_record *record, Vec3 *x,
                         Minimizer *minimizer, Minimize *minimize) {
    if (minimizer->solver.local == LOCAL_AUTO && minimizer->step.count < FEWEST_NODES)
        return PPN_OK;
    // A whole step with the exact matrix is Newton's method at its best.
    if (record->step_length == 1 && record->projected_hessians == 0) return PPN_OK;
    const Vec3 *step = minimizer->step.items;
    for (double budget = BUDGET - COST_OF_PART; budget > 0; step = NULL) {
        double share = 0;
        TRY(choose_part(&share, minimizer, step, budget / FEWEST_ITERATIONS));
        stopwatch_lap(&minimizer->watch, PPN_PHASE_EVALUATE);
        if (share == 0) break;
        ppn_counts counts = {0};
        TRY(solve_part(&counts, x, minimizer, minimize,
                       (int)lesser(budget / share, MOST_ITERATIONS)));
        charge(&result->counts, record, counts, share);
        budget -= counts.newton_iterations == 0
                      ? budget
                      : COST_OF_PART + share * (double)counts.newton_iterations;
    }
    if (!step) result->energy = system_energy(&minimizer->system, x);
    stopwatch_lap(&minimizer->watch, PPN_PHASE_EVALUATE);
    return PPN_OK;
}
