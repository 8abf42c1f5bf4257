#include "solvers/newton/line_search.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/newton/line_searches/line_searches.h"
#include "solvers/newton/reductions.h"

enum { MAX_TRIALS = 1000 }; // only a faulty plugin gets there

// Of |x|∞. Near a minimum, a shorter step changes E by less than round-off.
#define RESOLVABLE_STEP 1e-7
#define ENERGY_ROUND_OFF 1e-13 // of the energy and its scale

typedef struct Line {
    ppn_line view; // first, so that a line search's pointer leads back here
    Newton *newton;
    const Vec3 *x;
    double max_length;
    double length, energy; // of the trial in newton->trial; the length is 0 without a valid one
    bool by_slopes;        // round-off hid that energy
    int trials;
    int refusals;      // of lengths up to 1, since the trials last grew longer
    bool blocked;      // the step filter has given up
    ppn_status status; // of the step filter
} Line;

static double value(ppn_line *self, const char *key) {
    return instance_value(&((Line *)self)->newton->parts[PART_LINE_SEARCH], key);
}

static Admission place_trial(Line *line, double length) {
    Newton *const newton = line->newton;
    const StepFilter filter = newton->system.problem->step_filter;
    Vec3 *const trial = newton->trial.items;
#pragma omp parallel for schedule(static) num_threads(newton->system.threads)
    for (size_t i = 0; i < newton->step.count; i++)
        trial[i] = vec3_add_scaled(line->x[i], length, newton->step.items[i]);
    line->trials++;
    Admission admission = TRIAL_ADMITTED;
    if (!filter.context) return admission;
    line->status = filter.judge(&admission, filter.context, trial, line->refusals);
    stopwatch_lap(&newton->watch, PPN_PHASE_COLLIDE);
    return line->status == PPN_OK ? admission : TRIAL_BLOCKED;
}

static double trial_slope(ppn_line *self) {
    const Line *const line = (const Line *)self;
    const Newton *const newton = line->newton;
    return line->length > 0 ? total_slope(&newton->system, newton->trial.items, newton->step.items)
                            : NAN;
}

static bool is_resolvable(const Line *line, double length) {
    const System *const system = &line->newton->system;
    return !(length * nodes_max_norm(system, line->newton->step.items) <
             RESOLVABLE_STEP * nodes_max_norm(system, line->x));
}

// Whether round-off may be why the trial's energy is no lower than the start's.
static bool lost_in_round_off(const Line *line) {
    const System *const system = &line->newton->system;
    const double before = line->view.energy, expected = -line->length * line->view.slope;
    if (!isfinite(line->energy) || line->energy < before - SUFFICIENT_DECREASE * expected)
        return false;
    const double noise = ENERGY_ROUND_OFF * (fabs(before) + system->problem->energy_scale);
    return greater(expected, line->energy - before) < noise || !is_resolvable(line, line->length);
}

static bool try_length(ppn_line *self, double length) {
    Line *const line = (Line *)self;
    Newton *const newton = line->newton;
    const Problem *const problem = newton->system.problem;
    // Many refusals make the barrier stiffer, which only short steps that intersect can justify.
    if (length >= line->length) line->refusals = 0;
    line->length = 0;
    if (line->blocked || !(length > 0) || isinf(length) || line->trials >= MAX_TRIALS) return false;
    stopwatch_lap(&newton->watch, PPN_PHASE_LINE_SEARCH);

    // Every trial is judged: a long step can pass through a surface that half of it would cut.
    length = lesser(length, line->max_length);
    Admission admission = TRIAL_BLOCKED;
    while (length > 0 && (admission = place_trial(line, length)) == TRIAL_HALVE) {
        line->refusals += length <= 1;
        length /= 2;
    }
    line->blocked = admission != TRIAL_ADMITTED;
    if (line->blocked) return false;
    self->trial_length = line->length = length;
    line->energy = total_energy(problem->terms, problem->term_count, newton->trial.items,
                                newton->system.threads);
    // Slopes keep their digits where energies lose them, and so short a line is all but a parabola
    // (Hager and Zhang 2005).
    line->by_slopes = lost_in_round_off(line);
    if (line->by_slopes)
        line->energy = self->energy + length * (self->slope + trial_slope(self)) / 2;
    self->trial_energy = line->energy;
    return true;
}

static ppn_stop cause_of_failure(const Line *line) {
    if (line->blocked) return PPN_INTERSECTION;
    return is_resolvable(line, 1) ? PPN_LINE_SEARCH_FAILED : PPN_STALLED;
}

// The step is the longest that may be tried. The search comes up from a short one, to stop in the
// nearest valley; where round-off hides the energy's change, the slopes still show it.
static bool escape(ppn_line *line) {
    double best = 0, lowest = line->energy;
    for (double length = ESCAPE_START; length <= 1 && line->try_length(line, length); length *= 2) {
        if (line->trial_length < length) break;
        if (line->trial_energy < lowest) {
            best = length;
            lowest = line->trial_energy;
        } else if (best > 0) {
            break;
        }
    }
    return best > ESCAPE_START && line->try_length(line, best);
}

ppn_status line_search(LineSearch *search, Vec3 *x, Newton *newton, double energy,
                       SearchKind kind) {
    const System *const system = &newton->system;
    const StepFilter filter = system->problem->step_filter;
    *search = (LineSearch){.slope = nodes_dot(system, system->gradient.items, newton->step.items)};
    stopwatch_lap(&newton->watch, PPN_PHASE_LINE_SEARCH);

    Line line = {.newton = newton, .x = x, .max_length = INFINITY};
    if (filter.context) {
        TRY(filter.begin(&line.max_length, filter.context, x, newton->step.items));
        stopwatch_lap(&newton->watch, PPN_PHASE_COLLIDE);
    }
    line.view = (ppn_line){
        .options = &newton->options,
        .value = value,
        .node_count = system->problem->node_count,
        .x = (const double *)x,
        .step = (const double *)newton->step.items,
        .energy = energy,
        .slope = search->slope,
        .max_length = line.max_length,
        .try_length = try_length,
        .trial_slope = trial_slope,
    };
    Instance *const part = &newton->parts[PART_LINE_SEARCH];
    const bool accepted = kind == SEARCH_OWN
                              ? newton->options.line_search->search(part->state, &line.view)
                          : kind == SEARCH_ARMIJO ? line_search_armijo.search(NULL, &line.view)
                                                  : escape(&line.view);
    TRY(instance_conclude(part, PPN_OK));
    TRY(line.status);

    search->halvings = line.trials > 0 ? line.trials - 1 : 0;
    if (accepted && line.length > 0) {
        memcpy(x, newton->trial.items, sizeof *x * newton->trial.count);
        search->length = line.length;
        search->energy = line.energy;
        search->by_slopes = line.by_slopes;
    } else {
        search->failure = cause_of_failure(&line);
    }
    stopwatch_lap(&newton->watch, PPN_PHASE_LINE_SEARCH);
    return PPN_OK;
}

ppn_status line_search_admit(bool *admitted, Newton *newton, const Vec3 *x) {
    const StepFilter filter = newton->system.problem->step_filter;
    Admission admission = TRIAL_ADMITTED;
    stopwatch_lap(&newton->watch, PPN_PHASE_LINE_SEARCH);
    if (filter.context) TRY(filter.judge(&admission, filter.context, x, 0));
    stopwatch_lap(&newton->watch, PPN_PHASE_COLLIDE);
    *admitted = admission == TRIAL_ADMITTED;
    return PPN_OK;
}
