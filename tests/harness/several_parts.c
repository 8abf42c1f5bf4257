// One plugin with a part of each kind, and keys of each type.
#include <string.h>

#include "ppn.h"

static void project(void *state, ppn_iteration *iteration) {
    (void)state;
    if (iteration->failed_solves > 0 || iteration->value(iteration, "eager") != 0)
        iteration->project_all(iteration);
}

static const ppn_key STRATEGY_KEYS[] = {
    {"eager", "project before the first solve", .type = PPN_KEY_FLAG},
    {"tolerance", "as a parameter of every scene is called", .default_value = 0.5, .max = 1},
};

static const ppn_strategy STRATEGY = {PPN_PART_VERSION,        "all",
                                      .before_solve = project, .after_failure = project,
                                      .keys = STRATEGY_KEYS,   .key_count = 2};

static ppn_status load(void *state, ppn_linear_system *system) {
    (void)state;
    for (int32_t i = 0; i < 3 * system->node_count; i++)
        if (!(system->diagonal[9 * (i / 3) + 4 * (i % 3)] > 0)) system->outcome = PPN_NOT_DEFINITE;
    return system->load_rows(system);
}

static void relax(const ppn_linear_system *system, double omega, double *z, const double *r,
                  int32_t i) {
    double rest = r[i];
    for (int64_t b = system->row_starts[i / 3]; b < system->row_starts[i / 3 + 1]; b++)
        for (int k = 0; k < 3; k++)
            rest -= system->blocks[9 * b + 3 * (i % 3) + k] * z[3 * system->columns[b] + k];
    z[i] += omega * rest / system->diagonal[9 * (i / 3) + 4 * (i % 3)];
}

static void sweep(void *state, ppn_linear_system *system, double *z, const double *r) {
    (void)state;
    const int32_t size = 3 * system->node_count;
    const double omega = system->value(system, "relaxation") == 0 ? 1 : 1.5;
    memset(z, 0, sizeof *z * (size_t)size);
    for (int step = 0; step < (int)system->value(system, "steps"); step++) {
        for (int32_t i = 0; i < size; i++) relax(system, omega, z, r, i);
        for (int32_t i = size; i-- > 0;) relax(system, omega, z, r, i);
    }
}

static const ppn_key SSOR_KEYS[] = {
    {"steps", "as a column of the results is called", PPN_KEY_INTEGER, .default_value = 1, .min = 1,
     .max = 9},
    {"relaxation", "how far each update goes", PPN_KEY_CHOICE, .choices = {"none", "over"}},
};

static const ppn_preconditioner SSOR = {PPN_PART_VERSION, "ssor",         .keys = SSOR_KEYS,
                                        .key_count = 2,   .update = load, .apply = sweep};

static ppn_status refuse(void *state, ppn_linear_system *system) {
    (void)state;
    (void)system;
    return PPN_FAILED;
}

// Of two parts.
static const ppn_key DAMPING = {"damping", .default_value = 0.5, .max = 1, .open_min = true};

static const ppn_linear_solver BROKEN = {PPN_PART_VERSION, "broken", .keys = &DAMPING,
                                         .key_count = 1, .solve = refuse};

static bool damp(void *state, ppn_line *line) {
    (void)state;
    return line->try_length(line, line->value(line, "damping"));
}

static const ppn_line_search DAMPED = {PPN_PART_VERSION, "damped", .keys = &DAMPING, .key_count = 1,
                                       .search = damp};

const ppn_parts ppn_plugin_parts = {PPN_PART_VERSION, {&STRATEGY}, {&BROKEN}, {&SSOR}, {&DAMPED}};
