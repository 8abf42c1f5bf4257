// A line search of your own, as a plugin. Where Armijo's halves a step that is too long, this one
// goes to the minimum of the parabola through E(0), E'(0) and E(length).
//
//   cc -shared -fPIC -O2 $(pkg-config --cflags ppn) line_search.c -o interpolating.so
//   ppn compare bar --plugin interpolating.so --solver ppn --solver ppn:line_search=interpolating
#include <ppn.h>

enum { MAX_TRIALS = 20 };

static bool search(void *state, ppn_line *line) {
    (void)state;
    const double decrease = line->value(line, "decrease");
    double length = 1;
    for (int trial = 0; trial < MAX_TRIALS && line->try_length(line, length); trial++) {
        const double tried = line->trial_length; // less than `length` if surfaces were in the way
        const double change = line->trial_energy - line->energy, linear = line->slope * tried;
        if (change <= decrease * linear) return true;

        // A poor fit must not make the step tiny or leave it as it is. An infinite or NaN energy
        // gives the lower bound.
        const double share = linear / (2 * (linear - change));
        length = tried * (share > 0.9 ? 0.9 : share > 0.1 ? share : 0.1);
    }
    return false;
}

static const ppn_key keys[] = {
    {"decrease", "the share of the slope's decrease that a step must reach", PPN_KEY_NUMBER,
     .default_value = 1e-4, .min = 0, .max = 0.5, .open_min = true, .open_max = true},
};

static const ppn_line_search line_search = {
    .version = PPN_PART_VERSION,
    .name = "interpolating",
    .summary = "Backtracks to the minimum of a parabola",
    .keys = keys,
    .key_count = sizeof keys / sizeof *keys,
    .search = search,
};

const ppn_parts ppn_plugin_parts = {.version = PPN_PART_VERSION, .line_searches = {&line_search}};
