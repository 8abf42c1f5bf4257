#include "harness/statistics/cells.h"

#include <string.h>

#include "harness/run/record.h"
#include "solvers/base/codec.h"

// Standard deviations assumed for equal work in runs made apart: of the logarithm of the time, of
// that of a phase's part in it, and in seconds, for a run so short that one interruption counts.
static const double CLOCK_DRIFT = 0.2, PHASE_DRIFT = 0.05, INTERRUPTION = 0.02;

// Of CLOCK_DRIFT, what the runs of one solver share: being of like length, they are made at like
// times, so their noise does not average out over a grid.
static const double SHARED_DRIFT = 0.1;

// With fewer, the steps of a paired run do not show their own noise.
enum { FEWEST_STEPS = 10 };

static uint64_t hash_of(const char *text) {
    return codec_checksum(text, strlen(text));
}

// Two rows of one run have the same errors.
static uint64_t source_in(RunRow run, const char *cause) {
    static const char *const identity[] = {"run", "solver", "newton_iterations", "seconds"};
    Text source = text_of("%s", cause);
    for (size_t i = 0; i < COUNT_OF(identity); i++)
        text_append(&source, ",%s", table_text(run.runs, run.row, identity[i]));
    return hash_of(source.text);
}

static void add_error(Uncertain *cell, uint64_t source, Spread spread) {
    cell->unknown_error |= isnan(spread.deviation);
    if (!(spread.deviation > 0) || cell->value == 0) return;
    PUSH(&cell->errors, (ErrorTerm){source, spread.degrees, cell->value * spread.deviation});
}

// ---- A whole run --------------------------------------------------------------------------------

// The total whose spread a column follows.
static const char *total_behind(Quantity quantity) {
    const Effort *iterations = &EFFORTS[EFFORT_ITERATIONS];
    return quantity.kind == QUANTITY_TIME || quantity.effort == iterations ? iterations->total
                                                                           : quantity.column;
}

static void add_whole_errors(Uncertain *cell, const Table *spreads, RunRow run, Quantity quantity) {
    const char *total = total_behind(quantity);
    const Spread spread = spread_of(spreads, run, total);
    add_error(cell, source_in(run, total), spread);
    if (quantity.kind != QUANTITY_TIME) {
        cell->unknown_error |= cell->value == 0 && spread.deviation > 0; // no factor says how far
        return;
    }
    const double seconds = table_number(run.runs, run.row, "seconds");
    const double own = sqrt(CLOCK_DRIFT * CLOCK_DRIFT - SHARED_DRIFT * SHARED_DRIFT);
    add_error(cell, hash_of(table_text(run.runs, run.row, "solver")),
              (Spread){SHARED_DRIFT, MANY_DEGREES});
    add_error(cell, source_in(run, "clock"),
              (Spread){hypot(own, fmin(INTERRUPTION / seconds, 1)), MANY_DEGREES});
}

// ---- A member of a paired run -------------------------------------------------------------------

static Spread spread_behind_interval(const Table *runs, size_t row, const char *name) {
    const Estimate estimate = estimate_in_row(runs, row, name);
    return (Spread){log(estimate.high / estimate.low) / (2 * NORMAL_95), MANY_DEGREES};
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
static void add_member_errors(Uncertain *cell, RunRow run, const Effort *effort) {
    if (!effort) {
        cell->unknown_error = true;
        return;
    }
    const char *total = effort->total;
    size_t first = 0;
    while (!runs_took_turns(run.runs, run.row, first) ||
           (first < run.row && !row_converged(run.runs, first)))
        first++;
    const char *name = table_text(run.runs, run.row, "run");
    add_error(cell, hash_of(text_of("%s,%s", total, text_before(name, "/").text).text),
              spread_behind_interval(run.runs, first, total));
    add_error(cell, source_in(run, total),
              spread_behind_interval(run.runs, run.row, effort->vs_reference));
}

bool run_has_own_interval(const Table *spreads, RunRow run, const char *column) {
    if (!*table_text(run.runs, run.row, PATH_COLUMN) || spread_is_nil(run, column)) return false;
    if (record_is_estimate(run.runs, run.row)) return true;
    return table_number(run.runs, run.row, "steps") >= FEWEST_STEPS &&
           (column_is_timed(column) ||
            isnan(spread_of(spreads, run, total_behind(quantity_of(column))).deviation));
}

// ---- Any run ------------------------------------------------------------------------------------

static void bound(Uncertain *cell, Quantity quantity) {
    cell->bounded = quantity.kind == QUANTITY_SHARE;
    cell->bounds = (Interval){0, 1};
}

void cell_over_seeds(Uncertain *cell, const char *column, const double *values, size_t count) {
    uncertain_over_seeds(cell, values, count);
    bound(cell, quantity_of(column));
}

void cell_of_lone_run(Uncertain *cell, const Table *spreads, RunRow run, const char *column) {
    const Quantity quantity = quantity_of(column);
    *cell = (Uncertain){.value = table_number(run.runs, run.row, column)};
    bound(cell, quantity);
    if (quantity.kind == QUANTITY_SETTING || spread_is_nil(run, column)) return;
    const uint64_t own = source_in(run, quantity.column);
    if (quantity.divisor != DIVISOR_NONE) {
        add_error(cell, own, spread_behind_interval(run.runs, run.row, column));
        return;
    }
    if (quantity.kind == QUANTITY_TIME && !names_equal(column, quantity.effort->total))
        add_error(cell, own, (Spread){PHASE_DRIFT, MANY_DEGREES});
    if (run_has_own_interval(spreads, run, column))
        add_member_errors(cell, run, quantity.effort);
    else
        add_whole_errors(cell, spreads, run, quantity);
}
