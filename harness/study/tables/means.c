#include "harness/study/tables/means.h"

#include <string.h>

static const struct {
    const char *name, *total;
} ratios[] = {{"projections_vs_pn", "projected_hessians"},
              {"iterations_vs_pn", "newton_iterations"},
              {"seconds_vs_pn", "seconds"}};

static ptrdiff_t find_ratio(const char *column) {
    return names_find(NAMES_IN(ratios, COUNT_OF(ratios), name), column);
}

// ---- Cells --------------------------------------------------------------------------------------

static bool same_conditions(const Table *a, const Table *b, size_t row) {
    static const char *const columns[] = {"build", "stand_in"};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (!names_equal(table_text(a, row, columns[i]), table_text(b, row, columns[i])))
            return false;
    return true;
}

void means_seeds(RowSeeds *seeds, const Result *result, size_t row) {
    const Table *tables = result->seeds.items;
    // Rows beyond the grid have no place in common.
    const size_t end = row < result->experiment->grid.points.rows.count ? result->seeds.count : 1;
    seeds->count = 0;
    for (size_t seed = 0; seed < end; seed++)
        if (row_was_run(&tables[seed], row) &&
            (seeds->count == 0 || same_conditions(&tables[seeds->items[0]], &tables[seed], row)))
            seeds->items[seeds->count++] = seed;
}

// The first of the seeds that did not move between machines, and those on the same one.
static void keep_one_machine(RowSeeds *seeds, const Table *tables, size_t row) {
    size_t kept = 0;
    for (size_t i = 0; i < seeds->count; i++) {
        const size_t seed = seeds->items[i];
        if (rows_share_machine(&tables[seed], row, &tables[kept ? seeds->items[0] : seed], row))
            seeds->items[kept++] = seed;
    }
    if (kept > 0) seeds->count = kept;
}

void means_seeds_of(RowSeeds *seeds, const Result *result, size_t row, const char *column) {
    means_seeds(seeds, result, row);
    if (column_is_timed(column)) keep_one_machine(seeds, result->seeds.items, row);
}

RunRow means_run(const Result *result, size_t row, size_t seed) {
    return (RunRow){&result->seeds.items[seed], row,
                    table_text(&result->experiment->grid.points, row, "scene")};
}

static ppn_status own_cell(Uncertain *cell, const Result *result, size_t row, const char *column) {
    *cell = (Uncertain){.value = table_number(&result->runs, row, column)};
    if (!row_converged(&result->runs, row) || !column_is_measured(column)) return PPN_OK;
    RowSeeds seeds;
    means_seeds_of(&seeds, result, row, column);
    if (seeds.count == 0) return PPN_OK;
    if (seeds.count == 1)
        return cell_of_lone_run(cell, &result->spreads, means_run(result, row, seeds.items[0]),
                                column);
    double values[MAX_SEEDS];
    for (size_t i = 0; i < seeds.count; i++)
        values[i] = table_number(&result->seeds.items[seeds.items[i]], row, column);
    return uncertain_over_seeds(cell, values, seeds.count);
}

ptrdiff_t means_divisor(const Result *result, size_t row, const char *column) {
    if (find_ratio(column) < 0) return -1;
    return grid_find(&result->experiment->grid, table_text(&result->runs, row, "case"), "pn");
}

static bool can_divide(const Table *runs, size_t row, ptrdiff_t pn, const char *column) {
    return pn >= 0 && row_converged(runs, row) && row_converged(runs, (size_t)pn) &&
           (!column_is_timed(column) || rows_share_machine(runs, row, runs, (size_t)pn));
}

// A lone member of a paired run has intervals from its own steps, which its row already holds.
// That of a ratio to PN holds only while PN's row comes from the same paired run.
static bool keeps_interval(const Result *result, size_t row, const char *column) {
    char low[64];
    snprintf(low, sizeof low, "%s_low", column);
    RowSeeds seeds;
    means_seeds(&seeds, result, row);
    if (seeds.count != 1) return false;
    const RunRow run = means_run(result, row, seeds.items[0]);
    if (!*table_text(run.runs, row, low)) return false;
    const ptrdiff_t ratio = find_ratio(column);
    if (ratio < 0)
        return strstr(column, "_vs_reference") ||
               run_has_own_interval(&result->spreads, run, column);
    const ptrdiff_t pn = means_divisor(result, row, column);
    if (pn < 0) return false;
    means_seeds(&seeds, result, (size_t)pn);
    return seeds.count == 1 && runs_took_turns(run.runs, row, (size_t)pn) &&
           run_has_own_interval(&result->spreads, run, ratios[ratio].total);
}

ppn_status means_cell(Uncertain *cell, const Result *result, size_t row, const char *column) {
    const ptrdiff_t ratio = find_ratio(column), pn = means_divisor(result, row, column);
    if (ratio < 0) return own_cell(cell, result, row, column);
    *cell = (Uncertain){.value = NAN};
    if (!can_divide(&result->runs, row, pn, column)) return PPN_OK;
    if (keeps_interval(result, row, column)) return own_cell(cell, result, row, column);
    Uncertain above = {0}, below = {0};
    ppn_status status = own_cell(&above, result, row, ratios[ratio].total);
    if (status == PPN_OK) status = own_cell(&below, result, (size_t)pn, ratios[ratio].total);
    if (status == PPN_OK) status = uncertain_divide(cell, &above, &below);
    if ((size_t)pn == row) cell->unknown_error = false;
    if (isinf(cell->value)) cell->value = NAN;
    uncertain_free(&above);
    uncertain_free(&below);
    return status;
}

// ---- The table ----------------------------------------------------------------------------------

static void set_decimals(Table *table, size_t row, const char *column, double value, int decimals) {
    char text[NUMBER_TEXT_SIZE] = "";
    const double scale = pow(10, decimals);
    if (isfinite(value)) number_format(text, round(value * scale) / scale);
    table_set_at(table, row, column, text);
}

static void compare_seed_with_pn(Table *runs, const Grid *grid) {
    for (size_t row = 0; row < runs->rows.count; row++) {
        const ptrdiff_t pn = grid_find(grid, table_text(runs, row, "case"), "pn");
        for (size_t i = 0; i < COUNT_OF(ratios); i++) {
            const double own = table_number(runs, row, ratios[i].total);
            const double base = can_divide(runs, row, pn, ratios[i].name)
                                    ? table_number(runs, (size_t)pn, ratios[i].total)
                                    : NAN;
            set_decimals(runs, row, ratios[i].name, own == base ? 1 : own / base, 6);
        }
    }
    record_order_columns(runs);
}

static void set_machine(Table *runs, size_t row, const Result *result, const RowSeeds *seeds) {
    RowSeeds timed = *seeds;
    keep_one_machine(&timed, result->seeds.items, row);
    static const char *const columns[] = {"cpu", "threads", "jobs"};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        table_set_text(runs, columns[i],
                       table_text(&result->seeds.items[timed.items[0]], row, columns[i]));
    if (timed.count < seeds->count) table_set_number(runs, TIMED_SEEDS_COLUMN, (double)timed.count);
}

static void join_seeds(Table *runs, size_t row, const Result *result, const RowSeeds *seeds) {
    WarningCodes warnings = {""};
    double sampled = NAN;
    for (size_t i = 0; i < seeds->count; i++) {
        const Table *seed = &result->seeds.items[seeds->items[i]];
        warning_codes_add(&warnings, row_warnings(seed, row));
        sampled = fmin(sampled, table_number(seed, row, SAMPLED_COLUMN));
    }
    table_set_number(runs, SAMPLED_COLUMN, sampled);
    table_set_text(runs, WARNINGS_COLUMN, warnings.text);
}

// A count stays a whole number.
static ppn_status set_means(Result *result, size_t row) {
    Table *runs = &result->runs;
    const Names varied = strings_view(&result->experiment->grid.varied);
    for (size_t i = 0; i < runs->columns.count; i++) {
        const char *column = runs->columns.items[i];
        if (!column_is_measured(column) || names_find(varied, column) >= 0) continue;
        Uncertain mean;
        const ppn_status status = own_cell(&mean, result, row, column);
        const bool fraction =
            column_is_timed(column) || strstr(column, "_vs_") || strstr(column, "_share");
        set_decimals(runs, row, column, mean.value, fraction ? 9 : 0);
        uncertain_free(&mean);
        TRY(status);
    }
    return PPN_OK;
}

static ppn_status add_row(Result *result, size_t row) {
    RowSeeds seeds;
    means_seeds(&seeds, result, row);
    size_t told = seeds.count ? seeds.items[0] : 0;
    for (size_t i = seeds.count; i-- > 0;)
        if (!row_converged(&result->seeds.items[seeds.items[i]], row)) told = seeds.items[i];
    Table *runs = &result->runs;
    table_add_row(runs);
    table_set_from(runs, &result->seeds.items[told], row);
    TRY(table_check(runs, NULL));
    if (names_find(strings_view(&result->experiment->grid.varied), SEEDS_COLUMN) < 0)
        table_set_number(runs, SEEDS_COLUMN, seeds.count ? (double)seeds.count : NAN);
    if (seeds.count < 2) return PPN_OK;
    join_seeds(runs, row, result, &seeds);
    if (!row_converged(runs, row)) return PPN_OK;
    set_machine(runs, row, result, &seeds);
    return set_means(result, row);
}

static ppn_status set_intervals(Result *result, size_t row) {
    static const char *const columns[] = {"newton_iterations",       "projected_hessians",
                                          "projected_share",         "seconds",
                                          "projections_vs_pn",       "iterations_vs_pn",
                                          "seconds_vs_pn",           "projections_vs_reference",
                                          "iterations_vs_reference", "seconds_vs_reference"};
    Table *runs = &result->runs;
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        const char *column = columns[i];
        if (table_column(runs, column) < 0) continue;
        Uncertain cell;
        const ppn_status status = means_cell(&cell, result, row, column);
        Estimate estimate = uncertain_estimate(&cell, CONFIDENCE);
        uncertain_free(&cell);
        TRY(status);
        if (find_ratio(column) >= 0) set_decimals(runs, row, column, estimate.value, 6);
        if (keeps_interval(result, row, column)) continue;
        if (!row_converged(runs, row)) estimate.low = estimate.high = NAN;
        if (names_equal(column, "projected_share") && estimate.high > 1) estimate.high = 1;
        estimate.value = table_number(runs, row, column);
        estimate_set_interval(runs, row, column, estimate);
    }
    return PPN_OK;
}

static ppn_status fill(Result *result) {
    const Table *first = result->seeds.items;
    for (size_t column = 0; column < first->columns.count; column++)
        table_add_column(&result->runs, first->columns.items[column]);
    for (size_t row = 0; row < first->rows.count; row++) TRY(add_row(result, row));
    for (size_t row = 0; row < first->rows.count; row++) TRY(set_intervals(result, row));
    return PPN_OK;
}

ppn_status means_make(Result *result, ppn_error *error) {
    TRY(spreads_load(&result->spreads, error));
    for (size_t seed = 0; seed < result->seeds.count; seed++) {
        compare_seed_with_pn(&result->seeds.items[seed], &result->experiment->grid);
        TRY(table_check(&result->seeds.items[seed], error));
    }
    if (fill(result) != PPN_OK) return OUT_OF_MEMORY(error);
    record_order_columns(&result->runs);
    return table_check(&result->runs, error);
}
