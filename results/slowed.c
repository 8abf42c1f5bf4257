// A plugin for check_verdicts.py: Armijo's line search, but for a rounding error in the length that
// sends a chaotic scene down another path, and for as much useless work as a key asks for.
#include <float.h>
#include <ppn.h>

enum { MAX_HALVINGS = 20 };

// The useless work is the solver's own kernels, so that it keeps its share at any speed of the
// core.
static void waste_slopes(double *owed, ppn_line *line) {
    *owed += line->value(line, "slopes");
    while (*owed >= 0.5) {
        line->trial_slope(line);
        *owed -= 1;
    }
}

static bool search(void *state, ppn_line *line) {
    double length = 1 - FLT_EPSILON;
    for (int halvings = 0; halvings <= MAX_HALVINGS && line->try_length(line, length); halvings++) {
        if (halvings == 0) waste_slopes(state, line);
        if (line->trial_energy <= line->energy + 1e-4 * line->trial_length * line->slope)
            return true;
        length = line->trial_length / 2;
    }
    return false;
}

static const ppn_key keys[] = {
    {"slopes", "how many useless ones a search evaluates, on average", PPN_KEY_NUMBER, .max = 1000},
};

static const ppn_line_search slowed = {
    .version = PPN_PART_VERSION,
    .name = "slowed",
    .summary = "Armijo's line search, made slower",
    .state_size = sizeof(double),
    .keys = keys,
    .key_count = sizeof keys / sizeof *keys,
    .search = search,
};

const ppn_parts ppn_plugin_parts = {.version = PPN_PART_VERSION, .line_searches = {&slowed}};
