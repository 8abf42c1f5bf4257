#include "solvers/newton/prediction.h"

#include <float.h>
#include <string.h>

#include "solvers/newton/line_search.h"
#include "solvers/newton/reductions.h"

ppn_status predict(bool *moved, double *energy, Vec3 *x, Newton *newton) {
    const System *const system = &newton->system;
    const Problem *const problem = system->problem;
    const StepFilter filter = problem->step_filter;
    *moved = false;
    // What the stopping rule would drop must not creep on either.
    if (!problem->guess || !(nodes_max_norm(system, problem->guess) >=
                             (problem->trusts_guess ? DBL_MIN : problem->finish.tolerance)))
        return PPN_OK;
    double length = INFINITY;
    if (filter.context) TRY(filter.begin(&length, filter.context, x, problem->guess));
    length = lesser(length, 1);

    Vec3 *const trial = newton->trial.items;
    for (int32_t i = 0; i < problem->node_count; i++)
        trial[i] = vec3_add_scaled(x[i], length, problem->guess[i]);
    bool admitted = false;
    TRY(line_search_admit(&admitted, newton, trial));
    const double there =
        admitted ? total_energy(problem->terms, problem->term_count, trial, system->threads)
                 : INFINITY;
    *moved = there < (problem->trusts_guess ? INFINITY : *energy);
    if (!*moved) return line_search_admit(&admitted, newton, x); // brings the changing terms back
    *energy = there;
    memcpy(x, trial, sizeof *x * newton->trial.count);
    stopwatch_lap(&newton->watch, PPN_PHASE_LINE_SEARCH);
    return PPN_OK;
}
