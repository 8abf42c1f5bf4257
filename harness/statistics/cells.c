#include "harness/statistics/cells.h"

#include <string.h>

#include "harness/run/record.h"

// Standard deviations assumed for equal work in runs made apart: of the logarithm of the time, of
// that of a phase's part in it, and in seconds, for a run so short that one interruption counts.
static const double CLOCK_DRIFT = 0.2, PHASE_DRIFT = 0.05, INTERRUPTION = 0.02;

// Of CLOCK_DRIFT, what the runs of one solver share: being of like length, they are made at like
// times, so their noise does not average out over a grid.
static const double SHARED_DRIFT = 0.1;

// With fewer, the steps of a paired run do not show their own noise.
enum { FEWEST_STEPS = 10 };

bool column_is_timed(const char *text) {
    return strstr(text, "seconds") || strstr(text, "speed_up");
}

// FNV-1a.
static uint64_t hash_on(uint64_t hash, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) hash = (hash ^ (unsigned char)text[i]) * 0x100000001b3;
    return hash * 0x100000001b3;
}

static uint64_t hash_of(const char *text) {
    return hash_on(0xcbf29ce484222325, text, strlen(text));
}

// Two rows of one run have the same errors.
static uint64_t source_in(RunRow run, const char *cause) {
    static const char *const identity[] = {"run", "solver", "newton_iterations", "seconds"};
    uint64_t source = hash_of(cause);
    for (size_t i = 0; i < COUNT_OF(identity); i++) {
        const char *text = table_text(run.runs, run.row, identity[i]);
        source = hash_on(source, text, strlen(text));
    }
    return source;
}

static ppn_status add_error(Uncertain *cell, uint64_t source, Spread spread) {
    cell->unknown_error |= isnan(spread.deviation);
    if (!(spread.deviation > 0) || cell->value == 0) return PPN_OK;
    return ARRAY_PUSH(&cell->errors,
                      (ErrorTerm){source, spread.degrees, cell->value * spread.deviation});
}

static ppn_status add_phase_error(Uncertain *cell, RunRow run, const char *column) {
    if (!column_is_timed(column) || names_equal(column, "seconds")) return PPN_OK;
    return add_error(cell, source_in(run, column), (Spread){PHASE_DRIFT, MANY_DEGREES});
}

// ---- A whole run --------------------------------------------------------------------------------

// The total whose spread a column follows.
static const char *total_behind(const char *column) {
    return column_is_timed(column) || names_equal(column, "hessians") ? "newton_iterations"
                                                                      : column;
}

static ppn_status add_whole_errors(Uncertain *cell, const Table *spreads, RunRow run,
                                   const char *column) {
    const char *total = total_behind(column);
    const Spread spread = spread_of(spreads, run, total);
    TRY(add_error(cell, source_in(run, total), spread));
    if (!column_is_timed(column)) {
        cell->unknown_error |= cell->value == 0 && spread.deviation > 0; // no factor says how far
        return PPN_OK;
    }
    const double seconds = table_number(run.runs, run.row, "seconds");
    const double own = sqrt(CLOCK_DRIFT * CLOCK_DRIFT - SHARED_DRIFT * SHARED_DRIFT);
    TRY(add_error(cell, hash_of(table_text(run.runs, run.row, "solver")),
                  (Spread){SHARED_DRIFT, MANY_DEGREES}));
    return add_error(cell, source_in(run, "clock"),
                     (Spread){hypot(own, fmin(INTERRUPTION / seconds, 1)), MANY_DEGREES});
}

// ---- A member of a paired run -------------------------------------------------------------------

static Spread spread_behind_interval(const Table *runs, size_t row, const char *name) {
    char low[64], high[64];
    snprintf(low, sizeof low, "%s_low", name);
    snprintf(high, sizeof high, "%s_high", name);
    const double width = log(table_number(runs, row, high) / table_number(runs, row, low));
    return (Spread){width / (2 * NORMAL_95), MANY_DEGREES};
}

// A member's folder lies in that of its paired run.
static size_t group_length(const Table *runs, size_t row) {
    return strcspn(table_text(runs, row, "run"), "/");
}

bool runs_took_turns(const Table *runs, size_t a, size_t b) {
    return strncmp(table_text(runs, a, "run"), table_text(runs, b, "run"),
                   group_length(runs, a) + 1) == 0;
}

// The error of the first member's total is common to all, and so cancels in their ratios.
static ppn_status add_member_errors(Uncertain *cell, RunRow run, const char *column) {
    const bool timed = column_is_timed(column), projected = strstr(column, "projected_") == column;
    cell->unknown_error |=
        !timed && !projected && !names_equal(total_behind(column), "newton_iterations");
    const char *total = timed ? "seconds" : projected ? "projected_hessians" : "newton_iterations";
    const char *ratio = timed       ? "seconds_vs_reference"
                        : projected ? "projections_vs_reference"
                                    : "iterations_vs_reference";
    size_t first = 0;
    while (!runs_took_turns(run.runs, run.row, first) ||
           (first < run.row && !names_equal(table_text(run.runs, first, "status"), "converged")))
        first++;
    const char *name = table_text(run.runs, run.row, "run");
    TRY(add_error(cell, hash_on(hash_of(total), name, group_length(run.runs, run.row)),
                  spread_behind_interval(run.runs, first, total)));
    return add_error(cell, source_in(run, total), spread_behind_interval(run.runs, run.row, ratio));
}

bool run_has_own_interval(const Table *spreads, RunRow run, const char *column) {
    if (!*table_text(run.runs, run.row, PATH_COLUMN) || spread_is_nil(run, column)) return false;
    if (record_is_estimate(run.runs, run.row)) return true;
    return table_number(run.runs, run.row, "steps") >= FEWEST_STEPS &&
           (column_is_timed(column) ||
            isnan(spread_of(spreads, run, total_behind(column)).deviation));
}

// ---- Either -------------------------------------------------------------------------------------

bool column_is_measured(const char *column) {
    const Names counts =
        NAMES_OF("newton_iterations", "cg_iterations", "failed_solves", "line_search_halvings",
                 "hessians", "projected_hessians", "projected_share", "validation_rejections");
    if (column_is_interval_end(column)) return false;
    return column_is_timed(column) || strstr(column, "_vs_") || names_find(counts, column) >= 0;
}

ppn_status cell_of_lone_run(Uncertain *cell, const Table *spreads, RunRow run, const char *column) {
    *cell = (Uncertain){.value = table_number(run.runs, run.row, column)};
    if (!column_is_measured(column) || spread_is_nil(run, column)) return PPN_OK;
    if (strstr(column, "_vs_"))
        return add_error(cell, source_in(run, column),
                         spread_behind_interval(run.runs, run.row, column));
    TRY(add_phase_error(cell, run, column));
    return run_has_own_interval(spreads, run, column)
               ? add_member_errors(cell, run, column)
               : add_whole_errors(cell, spreads, run, column);
}
