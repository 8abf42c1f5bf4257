#include "solvers/newton/line_search.h"

#include "solvers/base/error.h"
#include "solvers/newton/reductions.h"

enum { MAX_ARMIJO_HALVINGS = 20 };

#define ARMIJO 1e-4
// Of |x|∞. Near a minimum, a shorter step changes E by less than round-off.
#define RESOLVABLE_STEP 1e-7

static void move(Vec3 *to, const Vec3 *from, double length, const Newton *newton) {
#pragma omp parallel for schedule(static) num_threads(newton->system.threads)
    for (size_t i = 0; i < newton->step.count; i++)
        to[i] = vec3_add_scaled(from[i], length, newton->step.items[i]);
}

static ppn_stop armijo_failure(const Newton *newton, const Vec3 *x) {
    const double step = nodes_max_norm(&newton->system, newton->step.items);
    return step < RESOLVABLE_STEP * nodes_max_norm(&newton->system, x) ? PPN_STALLED
                                                                       : PPN_LINE_SEARCH_FAILED;
}

ppn_status line_search(LineSearch *search, Vec3 *x, Newton *newton, double energy) {
    const System *const system = &newton->system;
    const Problem *const problem = system->problem;
    const StepFilter filter = problem->step_filter;
    Vec3 *const trial = newton->trial.items;
    *search = (LineSearch){.slope = nodes_dot(system, system->gradient.items, newton->step.items),
                           .failure = PPN_INTERSECTION};
    stopwatch_lap(&newton->watch, PPN_PHASE_LINE_SEARCH);

    double length = 1;
    if (filter.context) {
        TRY(filter.begin(&length, filter.context, x, newton->step.items));
        stopwatch_lap(&newton->watch, PPN_PHASE_COLLIDE);
    }
    // Every trial is judged: a long step can pass through a surface that half of it would cut.
    for (int refusals = 0; length > 0; search->halvings++) {
        move(trial, x, length, newton);
        Verdict verdict = VERDICT_ADMIT;
        if (filter.context) {
            TRY(filter.judge(&verdict, filter.context, trial, refusals));
            stopwatch_lap(&newton->watch, PPN_PHASE_COLLIDE);
        }
        if (verdict == VERDICT_GIVE_UP) break;
        if (verdict == VERDICT_HALVE) {
            refusals++;
        } else {
            search->energy =
                total_energy(problem->terms, problem->term_count, trial, system->threads);
            if (search->energy <= energy + ARMIJO * length * search->slope) {
                move(x, x, length, newton);
                search->length = length;
            }
            stopwatch_lap(&newton->watch, PPN_PHASE_LINE_SEARCH);
            if (search->length > 0) break;
            if (search->halvings - refusals == MAX_ARMIJO_HALVINGS) {
                search->failure = armijo_failure(newton, x);
                break;
            }
        }
        length /= 2;
    }
    return PPN_OK;
}
