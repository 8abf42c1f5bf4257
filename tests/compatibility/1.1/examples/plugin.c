// A strategy of your own, as a plugin. After each failed solve it projects the elements whose
// residual is within another `factor` of the largest, and it remembers nothing between iterations.
//
//   cc -shared -fPIC $(pkg-config --cflags ppn) plugin.c -o decades.so
//   ppn compare bar --plugin decades.so --solver ppn --solver decades --solver decades:factor=100
#include <math.h>

#include <ppn.h>

typedef struct Decades {
    double threshold;
} Decades;

static void before_solve(void *state, ppn_iteration *iteration) {
    Decades *decades = state;
    decades->threshold = iteration->residual;
}

static void after_failure(void *state, ppn_iteration *iteration) {
    Decades *decades = state;
    const double *residuals = iteration->residuals(iteration);
    // Leaving the matrix as it was would end the run, so go on until an element is selected.
    while (decades->threshold > 1e-12) {
        decades->threshold /= iteration->value(iteration, "factor");
        iteration->delta = decades->threshold;
        if (iteration->project_above(iteration, residuals, decades->threshold) > 0) return;
    }
    iteration->project_all(iteration);
}

static const ppn_key keys[] = {
    {"factor", "divides the threshold after each failed solve", PPN_KEY_NUMBER, .default_value = 10,
     .min = 1.01, .max = INFINITY},
};

static const ppn_strategy strategy = {
    .version = PPN_PART_VERSION,
    .name = "decades",
    .summary = "Projects by residual, a constant factor further down after each failed solve",
    .state_size = sizeof(Decades),
    .before_solve = before_solve,
    .after_failure = after_failure,
    .keys = keys,
    .key_count = sizeof keys / sizeof *keys,
};

const ppn_parts ppn_plugin_parts = {.version = PPN_PART_VERSION, .strategies = {&strategy}};
