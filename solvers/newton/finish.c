#include "solvers/newton/finish.h"

#include <float.h>

#include "solvers/newton/line_search.h"
#include "solvers/newton/reductions.h"
#include "solvers/newton/update.h"
#include "solvers/newton/validation.h"

enum { FLAT_STEPS_OF_ROUND_OFF = 3 };

#define OVERRULING_FACTOR 4 // on the tolerance. A shorter step is applied in any case.
#define SHARE_OF_WAY 1e-4   // of the longest step, where no work is known to be negligible
#define STILL_FALLING 0.01  // the factor by which the work falls while Newton's method converges
#define NOISE_SPREAD 1e3    // soft modes amplify round-off

bool step_descends(const Newton *newton) {
    const System *const system = &newton->system;
    return !(newton->iteration.residual > 0) ||
           nodes_dot(system, newton->step.items, system->gradient.items) < 0;
}

// Of the positions themselves.
static double round_off(const System *system) {
    return 4 * DBL_EPSILON * nodes_max_norm(system, system->x);
}

bool finish_is_round_off(const Newton *newton, double norm) {
    const Finish *const finish = &newton->system.problem->finish;
    return norm < finish->tolerance ||
           (finish->at_minimum && norm < NOISE_SPREAD * round_off(&newton->system));
}

static ppn_status solve_clamped(Plan *plan, Newton *newton) {
    bool found = false;
    TRY(validation_solve(&found, newton));
    *plan = found && step_descends(newton) ? PLAN_END : PLAN_FAIL;
    return PPN_OK;
}

static ppn_status solve_at_minimum(Plan *plan, Newton *newton, bool may_escape) {
    const System *const system = &newton->system;
    bool found = false;
    TRY(validation_solve_unprojected(&found, newton));
    *plan = PLAN_END;
    if (found) return PPN_OK;
    if (may_escape) TRY(validation_find_descent(&found, newton));
    if (!found) return solve_clamped(plan, newton);
    // The first trial is as long as the tolerance.
    const double length =
        (step_descends(newton) ? 1 : -1) * system->problem->finish.tolerance / ESCAPE_START;
    for (size_t i = 0; i < newton->step.count; i++)
        newton->step.items[i] = vec3_scale(length, newton->step.items[i]);
    *plan = PLAN_ESCAPE;
    return PPN_OK;
}

// A validation that overrules has done the solver's work, so the run pays for it.
static ppn_status validate(Plan *plan, ppn_iteration_record *record, const Approach *approach,
                           Newton *newton, double tolerance) {
    const System *const system = &newton->system;
    const bool at_minimum = system->problem->finish.at_minimum;
    ppn_counts spent = {0}, *const counts = newton->watch.counts;
    newton->watch.counts = &spent;
    const ppn_status status =
        at_minimum ? solve_at_minimum(plan, newton, !approach->flat) : solve_clamped(plan, newton);
    stopwatch_lap(&newton->watch, PPN_PHASE_SOLVE);
    newton->watch.counts = counts;
    TRY(status);
    const double norm = *plan == PLAN_END ? nodes_max_norm(system, newton->step.items) : 0;
    const bool overrules = norm >= tolerance;
    for (ppn_phase phase = 0; phase < PPN_PHASE_COUNT; phase++)
        stopwatch_charge(&newton->watch, overrules ? phase : PPN_PHASE_VALIDATE,
                         spent.phase_seconds[phase]);
    if (at_minimum && norm > round_off(system)) *plan = PLAN_LAST;
    if (!overrules) return PPN_OK;
    *plan = PLAN_STEP;
    counts->validation_rejections++;
    record->step_norm = norm;
    record->hessians += system->element_count;
    record->projected_hessians += system->projected_count;
    return PPN_OK;
}

// Steps that shrink by the factor ρ have norm / (1 − ρ) to go.
static bool is_near_minimum(const Approach *approach, const Finish *finish, double norm,
                            double work) {
    const double tolerance = finish->work > 0
                                 ? finish->tolerance
                                 : lesser(finish->tolerance, SHARE_OF_WAY * approach->longest);
    if (!(norm < tolerance)) return false;
    if (finish->work > 0 && work <= finish->work) return true;
    return approach->norm < finish->tolerance &&
           norm * approach->norm < tolerance * (approach->norm - norm) &&
           (finish->work == 0 || work > STILL_FALLING * approach->work);
}

static ppn_status judge_for_minimum(Plan *plan, ppn_iteration_record *record, Approach *approach,
                                    Newton *newton) {
    const System *const system = &newton->system;
    const Problem *const problem = system->problem;
    const double norm = record->step_norm,
                 work = -nodes_dot(system, newton->step.items, system->gradient.items);
    const bool stuck =
        approach->flat_steps >= FLAT_STEPS_OF_ROUND_OFF && finish_is_round_off(newton, norm);
    const bool near = stuck || norm <= round_off(system) ||
                      is_near_minimum(approach, &problem->finish, norm, work);
    approach->norm = norm;
    approach->work = work;
    approach->longest = greater(approach->longest, norm);
    approach->flat &= norm < OVERRULING_FACTOR * problem->finish.tolerance;
    const Lagged lagged = problem->lagged;
    if (lagged.is_stale && (near || norm < lagged.settled) && lagged.is_stale(lagged.context))
        *plan = PLAN_RENEW;
    if (!near || *plan == PLAN_RENEW) return PPN_OK;
    return validate(plan, record, approach, newton,
                    OVERRULING_FACTOR * greater(problem->finish.tolerance,
                                                (stuck ? NOISE_SPREAD : 1) * round_off(system)));
}

ppn_status finish_judge(Plan *plan, ppn_iteration_record *record, Approach *approach,
                        Newton *newton) {
    const Finish *const finish = &newton->system.problem->finish;
    *plan = PLAN_STEP;
    if (finish->at_minimum) return judge_for_minimum(plan, record, approach, newton);
    if (approach->owed || !(record->step_norm < finish->tolerance)) return PPN_OK;
    *plan = PLAN_END;
    return newton->options.validate ? validate(plan, record, approach, newton, finish->tolerance)
                                    : PPN_OK;
}

ppn_status finish_find_remainder(Newton *newton, const Vec3 *x) {
    ppn_counts spent = {0}, *const counts = newton->watch.counts;
    newton->watch.counts = &spent;
    Plan plan = PLAN_FAIL;
    ppn_status status = system_begin(&newton->system, x);
    if (status == PPN_OK) status = solve_at_minimum(&plan, newton, false);
    stopwatch_lap(&newton->watch, PPN_PHASE_SOLVE);
    newton->watch.counts = counts;
    stopwatch_charge(&newton->watch, PPN_PHASE_VALIDATE, spent.seconds);
    if (plan == PLAN_FAIL) memset(newton->step.items, 0, sizeof(Vec3) * newton->step.count);
    return status;
}

// Energies lose their digits long before gradients do. So where it is known what work is
// negligible, any more than that is progress.
void finish_note_step(Approach *approach, const ppn_iteration_record *record, bool lowered,
                      const Newton *newton) {
    const System *const system = &newton->system;
    const double negligible = system->problem->finish.work;
    lowered |= system->problem->finish.at_minimum && record->step_length > 0 && negligible > 0 &&
               approach->work > negligible && record->step_norm > round_off(system);
    approach->flat_steps =
        lowered || record->step_norm < approach->shortest ? 0 : approach->flat_steps + 1;
    approach->shortest = lesser(approach->shortest, record->step_norm);
    approach->owed = false;
}
