#include "harness/statistics/quantities.h"

#include "solvers/base/array.h"

const Effort EFFORTS[EFFORT_COUNT] = {
    [EFFORT_ITERATIONS] = {"newton_iterations", "iterations_vs_pn", "iterations_vs_reference"},
    [EFFORT_PROJECTIONS] = {"projected_hessians", "projections_vs_pn", "projections_vs_reference"},
    [EFFORT_TIME] = {"seconds", "seconds_vs_pn", "seconds_vs_reference"},
};

#define ITERATIONS (&EFFORTS[EFFORT_ITERATIONS])
#define PROJECTIONS (&EFFORTS[EFFORT_PROJECTIONS])
#define TIME (&EFFORTS[EFFORT_TIME])

static const Quantity quantities[] = {
    {"newton_iterations", QUANTITY_COUNT, .effort = ITERATIONS, .has_interval = true},
    {"cg_iterations", .kind = QUANTITY_COUNT},
    {"failed_solves", .kind = QUANTITY_COUNT},
    {"line_search_halvings", .kind = QUANTITY_COUNT},
    {"hessians", QUANTITY_COUNT, .effort = ITERATIONS},
    {"projected_hessians", QUANTITY_COUNT, .effort = PROJECTIONS, .whole = "hessians",
     .has_interval = true},
    {"projected_share", QUANTITY_SHARE, .effort = PROJECTIONS, .has_interval = true},
    {"validation_rejections", .kind = QUANTITY_COUNT},
    {"substeps", .kind = QUANTITY_COUNT},
    {"gradients", QUANTITY_COUNT, .effort = ITERATIONS},
    {"energies", QUANTITY_COUNT, .effort = ITERATIONS},
    {"local_iterations", QUANTITY_COUNT, .effort = ITERATIONS},
    {"seconds", QUANTITY_TIME, .effort = TIME, .has_interval = true},
    {"seconds_evaluate", QUANTITY_TIME, .effort = TIME, .whole = "seconds"},
    {"seconds_assemble", QUANTITY_TIME, .effort = TIME, .whole = "seconds"},
    {"seconds_project", QUANTITY_TIME, .effort = TIME, .whole = "seconds"},
    {"seconds_solve", QUANTITY_TIME, .effort = TIME, .whole = "seconds"},
    {"seconds_collide", QUANTITY_TIME, .effort = TIME, .whole = "seconds"},
    {"seconds_line_search", QUANTITY_TIME, .effort = TIME, .whole = "seconds"},
    {"seconds_validate", QUANTITY_TIME, .effort = TIME},
    // Of the probes `spectrum` and `ordering`.
    {"iteration_share", .kind = QUANTITY_SHARE},
    {"share", .kind = QUANTITY_SHARE},
    {"share_needed", .kind = QUANTITY_SHARE},
};

Names quantity_columns(void) {
    return NAMES_IN(quantities, COUNT_OF(quantities), column);
}

static Quantity ratio_of(const Effort *effort, const char *column, Divisor divisor) {
    return (Quantity){column, quantity_of(effort->total).kind, effort, .divisor = divisor,
                      .has_interval = true};
}

Quantity quantity_of(const char *column) {
    const ptrdiff_t index = names_find(quantity_columns(), column);
    if (index >= 0) return quantities[index];
    for (const Effort *effort = EFFORTS; effort < EFFORTS + EFFORT_COUNT; effort++) {
        if (names_equal(column, effort->vs_pn)) return ratio_of(effort, effort->vs_pn, DIVISOR_PN);
        if (names_equal(column, effort->vs_reference))
            return ratio_of(effort, effort->vs_reference, DIVISOR_REFERENCE);
    }
    return (Quantity){.column = column};
}

Text column_name(const char *stem, const char *suffix) {
    return text_of("%s%s", stem, suffix);
}
