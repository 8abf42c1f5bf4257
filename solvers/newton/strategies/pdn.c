// Project-on-Demand Newton (Longva et al. 2023).
#include "solvers/newton/strategies/strategies.h"

typedef struct State {
    int32_t countdown;
} State;

static void before_solve(void *memory, ppn_iteration *iteration) {
    const State *const state = memory;
    if (state->countdown > 0) iteration->project_all(iteration);
}

static void after_failure(void *memory, ppn_iteration *iteration) {
    State *const state = memory;
    state->countdown = iteration->options->countdown;
    iteration->project_all(iteration);
}

static void after_success(void *memory, ppn_iteration *iteration) {
    State *const state = memory;
    (void)iteration;
    if (state->countdown > 0) state->countdown--;
}

const ppn_strategy strategy_pdn = {
    .version = PPN_STRATEGY_VERSION,
    .name = "pdn",
    .summary = "Project-on-Demand: projects every element for a few iterations after a solve fails",
    .state_size = sizeof(State),
    .before_solve = before_solve,
    .after_failure = after_failure,
    .after_success = after_success,
};
