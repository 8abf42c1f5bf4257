#include "harness/compare/intervals.h"

#include "harness/compare/waiting.h"
#include "harness/paired/ratios.h"

static const Estimate unknown = {NAN, NAN, NAN};

// ---- One seed -----------------------------------------------------------------------------------

typedef struct LoneRun {
    const RunRequest *request;
    Uncertain cell;        // without errors if it has its own interval
    double least_part;     // of the cell that is the run's own work, and not waiting for a core
    bool has_own_interval; // from the steps of its paired run
} LoneRun;

// Free the cell whatever the status.
static ppn_status read_lone_run(LoneRun *lone, const Comparison *comparison, Totals totals,
                                size_t seed, ppn_error *error) {
    const size_t row = comparison_index(comparison, totals.scene, totals.solver, seed);
    *lone = (LoneRun){.request = comparison->requests.items[row], .least_part = 1};
    if (column_is_timed(totals.column) && !lone->request->group) {
        double waiting;
        TRY(waiting_share(&waiting, &comparison->store, lone->request, error));
        lone->least_part = 1 - waiting;
    }
    // A spread may depend on the scene's parameters.
    Table described = {0};
    table_add_row(&described);
    for (size_t i = 0; i < lone->request->setup.parameter_count; i++) {
        const SceneParameter *parameter = &lone->request->setup.parameters[i];
        table_set_number(&described, parameter->name, parameter->number);
    }
    table_set_from(&described, &comparison->runs, row);
    const RunRow run = {&described, 0, names_at(comparison->scenes, totals.scene)};
    lone->has_own_interval = run_has_own_interval(&comparison->spreads, run, totals.column);
    lone->cell.value = table_number(&described, 0, totals.column);
    ppn_status status = table_check(&described, error);
    if (status == PPN_OK && !lone->has_own_interval &&
        cell_of_lone_run(&lone->cell, &comparison->spreads, run, totals.column) != PPN_OK)
        status = OUT_OF_MEMORY(error);
    table_free(&described);
    return status;
}

static ppn_status lone_total(Estimate *total, const Comparison *comparison, Totals totals,
                             size_t seed, ppn_error *error) {
    LoneRun lone;
    const ppn_status status = read_lone_run(&lone, comparison, totals, seed, error);
    *total = uncertain_estimate(&lone.cell, CONFIDENCE);
    uncertain_free(&lone.cell);
    total->low *= lone.least_part;
    if (lone.has_own_interval) {
        const size_t row = comparison_index(comparison, totals.scene, totals.solver, seed);
        *total = comparison_estimate(&comparison->runs, row, totals.column);
    }
    return status;
}

static ppn_status divide_lone_runs(Ratio *ratio, const Comparison *comparison, const char *column,
                                   LoneRun *own, LoneRun *reference, ppn_error *error) {
    own->cell.value = comparison_cost(own->cell.value, column);
    reference->cell.value = comparison_cost(reference->cell.value, column);
    Uncertain quotient;
    const ppn_status status = uncertain_divide(&quotient, &own->cell, &reference->cell);
    ratio->estimate = uncertain_estimate(&quotient, CONFIDENCE);
    uncertain_free(&quotient);
    if (status != PPN_OK) return OUT_OF_MEMORY(error);
    ratio->estimate.low *= own->least_part;
    ratio->estimate.high /= reference->least_part;
    ratio->basis = BASIS_SPREAD;
    if (!own->has_own_interval) return PPN_OK;

    Path folder, reference_folder;
    TRY(store_path(&folder, &comparison->store, own->request, ".", error));
    TRY(store_path(&reference_folder, &comparison->store, reference->request, ".", error));
    Estimate replayed;
    TRY(member_ratios(&replayed, NAMES(&column, 1), folder.text, reference_folder.text, error));
    ratio->estimate.low = replayed.low;
    ratio->estimate.high = replayed.high;
    ratio->basis = BASIS_STEPS;
    return PPN_OK;
}

static ppn_status lone_ratio(Ratio *ratio, const Comparison *comparison, Totals totals, size_t seed,
                             ppn_error *error) {
    LoneRun own, reference = {0};
    ppn_status status = read_lone_run(&own, comparison, totals, seed, error);
    totals.solver = 0;
    if (status == PPN_OK) status = read_lone_run(&reference, comparison, totals, seed, error);
    if (status == PPN_OK)
        status = divide_lone_runs(ratio, comparison, totals.column, &own, &reference, error);
    uncertain_free(&own.cell);
    uncertain_free(&reference.cell);
    if (isnan(ratio->estimate.low)) ratio->basis = "";
    return status;
}

// ---- Any number of seeds ------------------------------------------------------------------------

ppn_status comparison_total(Estimate *total, const Comparison *comparison, Totals totals,
                            ppn_error *error) {
    double values[COMPARE_MAX_SEEDS];
    size_t count = 0, last = 0;
    for (size_t seed = 0; seed < comparison->seed_count; seed++) {
        const size_t row = comparison_index(comparison, totals.scene, totals.solver, seed);
        if (!run_converged(&comparison->runs, row)) continue;
        values[count++] = table_number(&comparison->runs, row, totals.column);
        last = seed;
    }
    *total = unknown;
    if (count < 2) return count == 1 ? lone_total(total, comparison, totals, last, error) : PPN_OK;
    Uncertain mean;
    const ppn_status status = uncertain_over_seeds(&mean, values, count);
    if (status == PPN_OK) *total = uncertain_estimate(&mean, CONFIDENCE);
    uncertain_free(&mean);
    return status == PPN_OK ? PPN_OK : OUT_OF_MEMORY(error);
}

ppn_status comparison_ratio(Ratio *ratio, const Comparison *comparison, Totals totals,
                            ppn_error *error) {
    const Table *runs = &comparison->runs;
    const size_t first = comparison_index(comparison, totals.scene, totals.solver, 0);
    const size_t base = comparison_index(comparison, totals.scene, 0, 0);
    double own[COMPARE_MAX_SEEDS], reference[COMPARE_MAX_SEEDS];
    size_t count = 0, last = 0;
    for (size_t seed = 0; seed < comparison->seed_count; seed++) {
        if (!run_converged(runs, first + seed) || !run_converged(runs, base + seed)) continue;
        own[count] =
            comparison_cost(table_number(runs, first + seed, totals.column), totals.column);
        reference[count++] =
            comparison_cost(table_number(runs, base + seed, totals.column), totals.column);
        last = seed;
    }
    *ratio = (Ratio){unknown, "", count};
    if (count == 0) return PPN_OK;
    if (comparison->requests.items[first] == comparison->requests.items[base]) {
        *ratio = (Ratio){{1, 1, 1}, BASIS_SAME_RUN, count};
        return PPN_OK;
    }
    if (count == 1) return lone_ratio(ratio, comparison, totals, last, error);
    ratio->basis = BASIS_SEEDS;
    return ratio_over_seeds(&ratio->estimate, own, reference, count) == PPN_OK
               ? PPN_OK
               : OUT_OF_MEMORY(error);
}
