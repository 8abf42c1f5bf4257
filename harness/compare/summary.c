#include "harness/compare/intervals.h"
#include "harness/io/figure_text.h"
#include "harness/io/vtk.h"
#include "solvers/base/vec3.h"

void comparison_add_row(Table *table, const Comparison *comparison, size_t scene, size_t solver) {
    const RunRequest *request =
        comparison->requests.items[comparison_index(comparison, scene, solver, 0)];
    table_add_row(table);
    table_set_text(table, "scene", scene_name(request->scene));
    table_set_text(table, "solver", request->solver.text);
    table_set_integer(table, "scene_number", (int64_t)scene + 1);
    table_set_integer(table, "solver_number", (int64_t)solver + 1);
}

// Between the final states: the largest, and the root of the mean square.
static ppn_status final_distance(double *max, double *rms, const Store *store,
                                 const RunRequest *const pair[2], ppn_error *error) {
    SCOPED(pointer_free) Coordinates a = {0}, b = {0}, rest = {0};
    TRY(vtk_read_final(&a, &rest, store_path(store, pair[0], ".").text, error));
    TRY(vtk_read_final(&b, &rest, store_path(store, pair[1], ".").text, error));
    double largest = 0, sum = 0;
    for (size_t i = 0; i + 2 < a.count && i + 2 < b.count; i += 3) {
        const double squared =
            vec3_squared(vec3_sub(vec3_load(a.items + i), vec3_load(b.items + i)));
        largest = fmax(largest, squared);
        sum += squared;
    }
    *max = sqrt(largest);
    *rms = sqrt(3 * sum / fmax((double)a.count, 1));
    return PPN_OK;
}

static ppn_status add_run(Comparison *comparison, size_t scene, size_t solver, size_t seed,
                          ppn_error *error) {
    Table *runs = &comparison->runs;
    const size_t row = comparison_index(comparison, scene, solver, seed);
    const size_t reference = comparison_index(comparison, scene, 0, seed);
    const RunRequest *const pair[] = {comparison->requests.items[row],
                                      comparison->requests.items[reference]};
    table_add_row(runs);
    table_set_number(runs, "seed", run_parameter(pair[0], "seed"));
    TRY(store_summary(runs, &comparison->store, pair[0], error));
    double max = NAN, rms = NAN;
    if (row_converged(runs, row) && row_converged(runs, reference) && !pair[0]->group)
        TRY(final_distance(&max, &rms, &comparison->store, pair, error));
    table_set_number(runs, "max_distance", max);
    table_set_number(runs, "rms_distance", rms);
    table_set_text(runs, "run", pair[0]->name);
    return PPN_OK;
}

// The first seed that did not converge, or else the first seed.
static size_t telling_run(const Comparison *comparison, size_t scene, size_t solver) {
    const size_t first = comparison_index(comparison, scene, solver, 0);
    for (size_t row = first; row < first + comparison->seed_count; row++)
        if (!row_converged(&comparison->runs, row)) return row;
    return first;
}

static Text warnings_over_seeds(const Comparison *comparison, size_t scene, size_t solver) {
    Text codes = {""};
    for (size_t seed = 0; seed < comparison->seed_count; seed++)
        warning_codes_add(&codes, row_warnings(&comparison->runs,
                                               comparison_index(comparison, scene, solver, seed)));
    return codes;
}

bool comparison_may_lead(const char *warnings, const char *rival_warnings) {
    return !warning_codes_include(warnings, ppn_warning_name(PPN_WARNING_VALIDATION_OVERRULED)) &&
           warning_codes_include(rival_warnings, warnings);
}

static bool has_failed(const Comparison *comparison, size_t scene, size_t solver) {
    return !row_converged(&comparison->runs, telling_run(comparison, scene, solver));
}

static const char *verdict_of(const Comparison *comparison, size_t scene, size_t solver,
                              Estimate ratio) {
    if (has_failed(comparison, scene, solver)) return "failed";
    if (solver == 0) return "reference";
    const Text ours = warnings_over_seeds(comparison, scene, solver);
    const Text theirs = warnings_over_seeds(comparison, scene, 0);
    const RatioVerdict verdict =
        has_failed(comparison, scene, 0) ? RATIO_BETTER : ratio_verdict(ratio);
    const bool barred = (verdict == RATIO_BETTER && !comparison_may_lead(ours.text, theirs.text)) ||
                        (verdict == RATIO_WORSE && !comparison_may_lead(theirs.text, ours.text));
    return ratio_verdict_name(barred ? RATIO_INCONCLUSIVE : verdict);
}

static ppn_status set_ratio(Comparison *comparison, Totals totals, ppn_error *error) {
    Table *summary = &comparison->summary;
    const size_t scene = totals.scene, solver = totals.solver;
    Ratio ratio;
    TRY(comparison_ratio(&ratio, comparison, totals, error));
    const Text name = column_name(totals.column, "_ratio");
    table_set_number(summary, column_name(totals.column, "_range").text,
                     comparison_statistics(comparison, totals).range);
    table_set_number(summary, name.text, ratio.estimate.value);
    table_set_text(summary, column_name(totals.column, "_verdict").text,
                   verdict_of(comparison, scene, solver, ratio.estimate));
    estimate_set_interval(summary, summary->rows.count - 1, name.text, ratio.estimate);
    table_set_text(summary, column_name(name.text, "_basis").text, ratio.basis);
    const bool undecided = ratio.seeds == comparison->seed_count &&
                           ratio_verdict(ratio.estimate) == RATIO_INCONCLUSIVE;
    const size_t needed = undecided ? ratio_seeds_needed(ratio.estimate, ratio.seeds) : 0;
    table_set_number(summary, column_name(totals.column, "_seeds_needed").text,
                     needed > 0 ? (double)needed : NAN);
    return PPN_OK;
}

static ppn_status set_interval(Comparison *comparison, Totals totals, ppn_error *error) {
    Estimate total;
    TRY(comparison_total(&total, comparison, totals, error));
    estimate_set_interval(&comparison->summary, comparison->summary.rows.count - 1, totals.column,
                          total);
    return PPN_OK;
}

// Blanks part a solver's keys, as in an experiment's labels.
static void set_figure_names(Table *summary, const char *scene, const char *solver) {
    FigureText name = {{0}}, label = {{0}};
    Text spaced = text_of("%s", solver);
    for (char *comma = spaced.text; (comma = strchr(comma, ','));) *comma = ' ';
    figure_text_append(&name, scene);
    figure_text_append(&label, spaced.text);
    table_set_text(summary, "case", name.text);
    table_set_text(summary, "label", label.text);
}

static ppn_status add_summary(Comparison *comparison, size_t scene, size_t solver,
                              ppn_error *error) {
    Table *summary = &comparison->summary;
    const Table *runs = &comparison->runs;
    const size_t told = telling_run(comparison, scene, solver);
    comparison_add_row(summary, comparison, scene, solver);
    set_figure_names(summary, table_text(runs, told, "scene"), table_text(runs, told, "solver"));
    table_set_text(summary, "scale",
                   names_at(scale_names(), comparison->requests.items[told]->scale));
    size_t converged = 0;
    for (size_t seed = 0; seed < comparison->seed_count; seed++)
        converged += row_converged(runs, comparison_index(comparison, scene, solver, seed));
    table_set_integer(summary, "runs", (int64_t)comparison->seed_count);
    table_set_integer(summary, "converged_runs", (int64_t)converged);

    const Names copied = NAMES_OF("scene", "solver", "status", "dofs", "steps", "stand_in", "cpu",
                                  "threads", "jobs", "message", PATH_COLUMN);
    for (size_t i = 0; i < runs->columns.count; i++) {
        const char *column = runs->columns.items[i];
        if (names_find(copied, column) >= 0)
            table_set_text(summary, column, table_cell(runs, told, i));
        else if (names_find(NAMES_OF("seed", "run", WARNINGS_COLUMN), column) < 0)
            table_set_number(
                summary, column,
                comparison_statistics(comparison, (Totals){scene, solver, column}).median);
    }
    const Names judged = JUDGED_COLUMNS, measured = quantity_columns();
    for (size_t i = 0; i < judged.count; i++)
        TRY(set_ratio(comparison, (Totals){scene, solver, names_at(judged, i)}, error));
    for (size_t i = 0; i < measured.count; i++)
        if (quantity_of(names_at(measured, i)).has_interval)
            TRY(set_interval(comparison, (Totals){scene, solver, names_at(measured, i)}, error));
    table_set_text(summary, WARNINGS_COLUMN, warnings_over_seeds(comparison, scene, solver).text);
    return PPN_OK;
}

ppn_status comparison_summarise(Comparison *comparison, ppn_error *error) {
    spreads_load(&comparison->spreads);
    for (size_t scene = 0; scene < comparison->scenes.count; scene++)
        for (size_t solver = 0; solver < comparison->solvers.count; solver++) {
            for (size_t seed = 0; seed < comparison->seed_count; seed++)
                TRY(add_run(comparison, scene, solver, seed, error));
            TRY(add_summary(comparison, scene, solver, error));
        }
    table_put_last(&comparison->runs, WARNINGS_COLUMN);
    return PPN_OK;
}
