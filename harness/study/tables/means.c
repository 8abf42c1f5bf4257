#include "harness/study/tables/means.h"

// A row of `result->runs`, with the seeds behind its counts and those behind its times.
typedef struct MeanRow {
    const Result *result;
    size_t row;
    RowSeeds counted, timed;
} MeanRow;

// ---- Cells --------------------------------------------------------------------------------------

static bool same_conditions(const Table *a, const Table *b, size_t row) {
    return rows_share_build(a, row, b, row) &&
           names_equal(table_text(a, row, "stand_in"), table_text(b, row, "stand_in"));
}

static RowSeeds seeds_of_one_build(const Result *result, size_t row) {
    const Table *tables = result->seeds.items;
    // Rows beyond the grid have no place in common.
    const size_t end = row < result->experiment->grid.points.rows.count ? result->seeds.count : 1;
    RowSeeds seeds = {0};
    for (size_t seed = 0; seed < end; seed++)
        if (row_was_run(&tables[seed], row) &&
            (seeds.count == 0 || same_conditions(&tables[seeds.items[0]], &tables[seed], row)))
            seeds.items[seeds.count++] = (uint16_t)seed;
    return seeds;
}

// The first of the seeds that did not move between machines, and those on the same one.
static RowSeeds seeds_of_one_machine(const RowSeeds *seeds, const Table *tables, size_t row) {
    RowSeeds kept = {0};
    for (size_t i = 0; i < seeds->count; i++) {
        const uint16_t seed = seeds->items[i];
        if (rows_share_machine(&tables[seed], row, &tables[kept.count ? kept.items[0] : seed], row))
            kept.items[kept.count++] = seed;
    }
    return kept.count > 0 ? kept : *seeds;
}

static MeanRow mean_row(const Result *result, size_t row) {
    const RowSeeds seeds = seeds_of_one_build(result, row);
    return (MeanRow){result, row, seeds, seeds_of_one_machine(&seeds, result->seeds.items, row)};
}

RowSeeds means_seeds_of(const Result *result, size_t row, const char *column) {
    return column_is_timed(column) ? mean_row(result, row).timed : seeds_of_one_build(result, row);
}

RunRow means_run(const Result *result, size_t row, size_t seed) {
    return (RunRow){&result->seeds.items[seed], row,
                    table_text(&result->experiment->grid.points, row, "scene")};
}

// A key of the grid is a setting, whatever it is called.
static bool is_measured(const Result *result, const char *column) {
    return quantity_of(column).kind != QUANTITY_SETTING &&
           names_find(strings_view(&result->experiment->grid.varied), column) < 0;
}

static void own_cell(Uncertain *cell, const MeanRow *mean, const char *column) {
    const Result *result = mean->result;
    const size_t row = mean->row;
    const RowSeeds *seeds = column_is_timed(column) ? &mean->timed : &mean->counted;
    *cell = (Uncertain){.value = table_number(&result->runs, row, column)};
    if (!row_converged(&result->runs, row) || !is_measured(result, column) || seeds->count == 0)
        return;
    double values[MAX_SEEDS];
    for (size_t i = 0; i < seeds->count; i++)
        values[i] = table_number(&result->seeds.items[seeds->items[i]], row, column);
    if (seeds->count > 1)
        cell_over_seeds(cell, column, values, seeds->count);
    else
        cell_of_lone_run(cell, &result->spreads, means_run(result, row, seeds->items[0]), column);
}

static ptrdiff_t row_of_pn(const Grid *grid, const Table *runs, size_t row) {
    return grid_find(grid, table_text(runs, row, "case"), "pn");
}

ptrdiff_t means_divisor(const Result *result, size_t row, const char *column) {
    if (quantity_of(column).divisor != DIVISOR_PN) return -1;
    return row_of_pn(&result->experiment->grid, &result->runs, row);
}

static bool can_divide(const Table *runs, size_t row, ptrdiff_t pn, const char *column) {
    return pn >= 0 && row_converged(runs, row) && row_converged(runs, (size_t)pn) &&
           (!column_is_timed(column) || rows_share_machine(runs, row, runs, (size_t)pn));
}

// PN's row in the same case, which has no seeds if there is none.
static MeanRow mean_row_of_pn(const Result *result, size_t row) {
    const ptrdiff_t pn = row_of_pn(&result->experiment->grid, &result->runs, row);
    return pn < 0 ? (MeanRow){0} : mean_row(result, (size_t)pn);
}

// A lone member of a paired run has intervals from its own steps, which its row already holds.
// That of a ratio to PN holds only while PN's row comes from the same paired run.
static bool keeps_interval(const MeanRow *mean, const MeanRow *pn, Quantity quantity) {
    if (mean->counted.count != 1) return false;
    const RunRow run = means_run(mean->result, mean->row, mean->counted.items[0]);
    if (!*table_text(run.runs, run.row, column_name(quantity.column, "_low").text)) return false;
    const Table *spreads = &mean->result->spreads;
    if (quantity.divisor == DIVISOR_NONE)
        return run_has_own_interval(spreads, run, quantity.column);
    return quantity.divisor == DIVISOR_REFERENCE ||
           (pn->counted.count == 1 && runs_took_turns(run.runs, run.row, pn->row) &&
            run_has_own_interval(spreads, run, quantity.effort->total));
}

static void find_cell(Uncertain *cell, const MeanRow *mean, const MeanRow *pn, Quantity quantity) {
    const char *column = quantity.column;
    const bool over_pn = quantity.divisor == DIVISOR_PN;
    *cell = (Uncertain){.value = NAN};
    if (over_pn &&
        !(pn->result && can_divide(&mean->result->runs, mean->row, (ptrdiff_t)pn->row, column)))
        return;
    if (!over_pn || keeps_interval(mean, pn, quantity)) {
        own_cell(cell, mean, column);
        return;
    }
    SCOPED(uncertain_free) Uncertain above = {0}, below = {0};
    own_cell(&above, mean, quantity.effort->total);
    own_cell(&below, pn, quantity.effort->total);
    uncertain_divide(cell, &above, &below);
    if (pn->row == mean->row) cell->unknown_error = false;
    if (isinf(cell->value)) cell->value = NAN;
}

void means_cell(Uncertain *cell, const Result *result, size_t row, const char *column) {
    const MeanRow mean = mean_row(result, row), pn = mean_row_of_pn(result, row);
    find_cell(cell, &mean, &pn, quantity_of(column));
}

// ---- The table ----------------------------------------------------------------------------------

static void set_decimals(Table *table, size_t row, const char *column, double value, int decimals) {
    const double scale = pow(10, decimals);
    table_set_at(table, row, column,
                 isfinite(value) ? number_text(round(value * scale) / scale).text : "");
}

static void compare_seed_with_pn(Table *runs, const Grid *grid) {
    for (size_t row = 0; row < runs->rows.count; row++) {
        const ptrdiff_t pn = row_of_pn(grid, runs, row);
        for (const Effort *effort = EFFORTS; effort < EFFORTS + EFFORT_COUNT; effort++) {
            const double own = table_number(runs, row, effort->total);
            const double base = can_divide(runs, row, pn, effort->total)
                                    ? table_number(runs, (size_t)pn, effort->total)
                                    : NAN;
            set_decimals(runs, row, effort->vs_pn, own == base ? 1 : own / base, 6);
        }
    }
    table_put_last(runs, WARNINGS_COLUMN);
}

static void set_machine(Table *runs, const MeanRow *mean) {
    const Table *first = &mean->result->seeds.items[mean->timed.items[0]];
    table_set_some(runs, MACHINE_COLUMNS, first, mean->row);
    if (mean->timed.count < mean->counted.count)
        table_set_number(runs, TIMED_SEEDS_COLUMN, (double)mean->timed.count);
}

static void join_seeds(Table *runs, const MeanRow *mean) {
    Text warnings = {""};
    double sampled = NAN;
    for (size_t i = 0; i < mean->counted.count; i++) {
        const Table *seed = &mean->result->seeds.items[mean->counted.items[i]];
        warning_codes_add(&warnings, row_warnings(seed, mean->row));
        sampled = fmin(sampled, table_number(seed, mean->row, SAMPLED_COLUMN));
    }
    table_set_number(runs, SAMPLED_COLUMN, sampled);
    table_set_text(runs, WARNINGS_COLUMN, warnings.text);
}

// A count stays a whole number.
static void set_means(Table *runs, const MeanRow *mean) {
    for (size_t i = 0; i < runs->columns.count; i++) {
        const char *column = runs->columns.items[i];
        if (!is_measured(mean->result, column)) continue;
        const Quantity quantity = quantity_of(column);
        const bool whole = quantity.kind == QUANTITY_COUNT && quantity.divisor == DIVISOR_NONE;
        SCOPED(uncertain_free) Uncertain cell = {0};
        own_cell(&cell, mean, column);
        set_decimals(runs, mean->row, column, cell.value, whole ? 0 : 9);
    }
}

static void add_row(Result *result, size_t row) {
    const MeanRow mean = mean_row(result, row);
    const RowSeeds *seeds = &mean.counted;
    size_t told = seeds->count ? seeds->items[0] : 0;
    for (size_t i = seeds->count; i-- > 0;)
        if (!row_converged(&result->seeds.items[seeds->items[i]], row)) told = seeds->items[i];
    Table *runs = &result->runs;
    table_copy_row(runs, &result->seeds.items[told], row);
    if (names_find(strings_view(&result->experiment->grid.varied), SEEDS_COLUMN) < 0)
        table_set_number(runs, SEEDS_COLUMN, seeds->count ? (double)seeds->count : NAN);
    if (seeds->count < 2) return;
    join_seeds(runs, &mean);
    if (!row_converged(runs, row)) return;
    set_machine(runs, &mean);
    set_means(runs, &mean);
}

static void set_intervals(Result *result, size_t row) {
    const MeanRow mean = mean_row(result, row), pn = mean_row_of_pn(result, row);
    Table *runs = &result->runs;
    for (size_t i = 0; i < runs->columns.count; i++) {
        const Quantity quantity = quantity_of(runs->columns.items[i]);
        if (!quantity.has_interval) continue;
        Uncertain cell;
        find_cell(&cell, &mean, &pn, quantity);
        Estimate estimate = uncertain_finish(&cell);
        if (quantity.divisor == DIVISOR_PN)
            set_decimals(runs, row, quantity.column, estimate.value, 6);
        if (keeps_interval(&mean, &pn, quantity)) continue;
        if (!row_converged(runs, row)) estimate.low = estimate.high = NAN;
        estimate.value = table_number(runs, row, quantity.column);
        estimate_set_interval(runs, row, quantity.column, estimate);
    }
}

void means_make(Result *result) {
    spreads_load(&result->spreads);
    for (size_t seed = 0; seed < result->seeds.count; seed++)
        compare_seed_with_pn(&result->seeds.items[seed], &result->experiment->grid);
    const Table *first = result->seeds.items;
    table_add_columns(&result->runs, strings_view(&first->columns));
    for (size_t row = 0; row < first->rows.count; row++) add_row(result, row);
    for (size_t row = 0; row < first->rows.count; row++) set_intervals(result, row);
    table_put_last(&result->runs, WARNINGS_COLUMN);
}
