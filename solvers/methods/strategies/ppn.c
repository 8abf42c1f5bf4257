// Progressively Projected Newton. The numbers are the lines of the paper's Algorithm 1; the others
// (assemble, solve, line search) are in ../newton.c and the loop around it.
#include <math.h>

#include "solvers/methods/strategies/strategies.h"

#define DELTA_FLOOR 1e-12

typedef struct Settings {
    double alpha, beta;
    bool carry;
    ppn_rank rank;
} Settings;

typedef struct State {
    Settings settings;
    double delta;
    bool delta_tried; // the last solve had everything above δ projected
} State;

// 8–10. Returns how many elements that adds.
static int64_t project(State *state, ppn_iteration *iteration) {
    iteration->delta = state->delta;
    state->delta_tried = true;
    if (state->delta <= DELTA_FLOOR) return iteration->project_all(iteration);
    const double *const scores = state->settings.rank == PPN_RANK_RANDOM
                                     ? iteration->shuffled_residuals(iteration)
                                     : iteration->residuals(iteration);
    return iteration->project_above(iteration, scores, state->delta);
}

static void begin(State *state, ppn_iteration *iteration, Settings settings) {
    if (iteration->index == 0) *state = (State){settings, .delta = INFINITY}; // 1
    iteration->delta = state->delta;
    state->delta_tried = false;
    if (settings.carry && isfinite(state->delta)) project(state, iteration); // not in the paper
}

static void before_solve(void *state, ppn_iteration *iteration) {
    begin(state, iteration,
          (Settings){iteration->value(iteration, "alpha"), iteration->value(iteration, "beta"),
                     iteration->value(iteration, "carry") != 0,
                     (ppn_rank)iteration->value(iteration, "rank")});
}

static void after_failure(void *memory, ppn_iteration *iteration) {
    State *const state = memory;
    const double alpha = state->settings.alpha;
    if (state->settings.rank == PPN_RANK_CURVATURE && project_by_curvature(iteration)) return;

    if (isinf(state->delta))
        state->delta = alpha * iteration->residual; // 6–7
    else if (state->delta_tried)
        state->delta *= alpha; // 12–13
    // Without a new element the matrix is the same, and the solve would fail again.
    while (project(state, iteration) == 0 && state->delta > DELTA_FLOOR) state->delta *= alpha;
}

static void after_success(void *memory, ppn_iteration *iteration) {
    State *const state = memory;
    const double beta = state->settings.beta;
    (void)iteration;
    state->delta = isinf(beta) ? INFINITY : beta * state->delta; // 14
}

static const ppn_key KEYS[] = {
    {"alpha", "tightens the threshold after a failure", PPN_KEY_NUMBER, .default_value = 0.5,
     .min = 0, .max = 1, .open_min = true, .open_max = true},
    {"beta", "relaxes it after a success", PPN_KEY_NUMBER, .default_value = 2, .min = 1,
     .max = INFINITY},
    {"carry", "project before an iteration's first solve too", PPN_KEY_FLAG,
     .default_value = false},
    {"rank", "which elements go first", PPN_KEY_CHOICE, .default_value = PPN_RANK_RESIDUAL,
     .choices = {"residual", "random", "curvature"}},
};

const ppn_strategy strategy_ppn = {
    .version = PPN_PART_VERSION,
    .name = "ppn",
    .summary = "Progressively Projected Newton: projects where the residual is large, and more "
               "until the solve succeeds",
    .state_size = sizeof(State),
    .before_solve = before_solve,
    .after_failure = after_failure,
    .after_success = after_success,
    .keys = KEYS,
    .key_count = sizeof KEYS / sizeof *KEYS,
};

// On a large mesh, a failed solve costs more than the projections that would have spared it.
static void before_fast_solve(void *state, ppn_iteration *iteration) {
    const bool large = iteration->element_count >= 2500;
    begin(state, iteration, (Settings){.alpha = large ? 0.25 : 0.5, .beta = 2, .carry = large});
}

// Its preset in builtin.c has its other parts.
const ppn_strategy strategy_fast = {
    .version = PPN_PART_VERSION,
    .name = "fast",
    .summary = "The quickest combination that we know: ppn, on a large mesh with alpha=0.25 and "
               "carry=true, and other defaults for the parts around it",
    .state_size = sizeof(State),
    .before_solve = before_fast_solve,
    .after_failure = after_failure,
    .after_success = after_success,
};
