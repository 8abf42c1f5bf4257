#include "harness/study/tables/merge.h"

#include <string.h>

#include "harness/study/definition/open.h"
#include "harness/study/tables/means.h"
#include "scenes/support/text.h"

// One experiment's tables in each folder; empty where a folder has none.
typedef ARRAY(SeedTables) Sources;

typedef struct Origin {
    const Table *table; // NULL if no folder has the run
    size_t row;
} Origin;

typedef ARRAY(Origin) Origins;

static ppn_status read_scale(Scale *scale, const Table *table, size_t row, ppn_error *error) {
    size_t index = 0;
    TRY(table_locate(
        names_lookup(&index, scale_names(), "scale", table_text(table, row, "scale"), error), table,
        row, error));
    if (*scale != SCALE_COUNT && *scale != (Scale)index)
        return FAIL(error, PPN_INVALID,
                    "%s: its %s scale cannot be merged with results at %s scale", table->path,
                    names_at(scale_names(), index), names_at(scale_names(), *scale));
    *scale = (Scale)index;
    return PPN_OK;
}

static ppn_status check_source(Scale *scale, const Table *table, ppn_error *error) {
    const char *const needed[] = {"method", "case", "status", "scale"};
    for (size_t i = 0; table->rows.count && i < COUNT_OF(needed); i++)
        if (table_column(table, needed[i]) < 0)
            return FAIL(error, PPN_INVALID, "%s: there is no column '%s'", table->path, needed[i]);

    const char *const counts[] = {"newton_iterations", "projected_share", "seconds"};
    for (size_t row = 0; row < table->rows.count; row++) {
        TRY(read_scale(scale, table, row, error));
        double value;
        for (size_t i = 0; row_converged(table, row) && i < COUNT_OF(counts); i++)
            TRY(table_require_number(&value, table, row, counts[i], RANGE_NOT_NEGATIVE, error));
    }
    return PPN_OK;
}

static int row_rank(Origin origin) {
    if (!origin.table) return -1;
    return row_was_run(origin.table, origin.row) + row_converged(origin.table, origin.row);
}

// A sample brings a row for its reference, which must not cost that solver its whole run.
static bool is_better(Origin origin, Origin held) {
    if (row_rank(origin) != row_rank(held)) return row_rank(origin) > row_rank(held);
    return row_converged(origin.table, origin.row) && record_is_estimate(held.table, held.row) &&
           !record_is_estimate(origin.table, origin.row) &&
           rows_share_build(origin.table, origin.row, held.table, held.row);
}

static size_t find_slot(const Origins *origins, const Grid *grid, Origin origin) {
    const char *group = table_text(origin.table, origin.row, "case");
    const char *method = table_text(origin.table, origin.row, "method");
    const ptrdiff_t point = grid_find(grid, group, method);
    if (point >= 0) return (size_t)point;
    size_t slot = grid->points.rows.count;
    for (; slot < origins->count; slot++) {
        const Origin other = origins->items[slot];
        if (strcmp(table_text(other.table, other.row, "case"), group) == 0 &&
            strcmp(table_text(other.table, other.row, "method"), method) == 0)
            break;
    }
    return slot;
}

static void choose_rows(Origins *origins, const Grid *grid, const Sources *sources, size_t seed) {
    RESIZE(origins, grid->points.rows.count);
    for (size_t i = 0; i < sources->count; i++) {
        const Table *table = seed_table(&sources->items[i], seed);
        for (size_t row = 0; row < table->rows.count; row++) {
            const Origin origin = {table, row};
            const size_t slot = find_slot(origins, grid, origin);
            if (slot == origins->count)
                PUSH(origins, origin);
            else if (is_better(origin, origins->items[slot]))
                origins->items[slot] = origin;
        }
    }
}

static void merge_seed(Table *runs, const Grid *grid, const Sources *sources, size_t seed) {
    for (size_t i = 0; i < sources->count; i++) // keeps the columns' order
        table_add_columns(runs, strings_view(&seed_table(&sources->items[i], seed)->columns));

    SCOPED(pointer_free) Origins origins = {0};
    choose_rows(&origins, grid, sources, seed);
    for (size_t slot = 0; slot < origins.count; slot++) {
        const Origin origin = origins.items[slot];
        table_add_row(runs);
        if (origin.table) {
            table_set_from(runs, origin.table, origin.row);
        } else {
            grid_describe(runs, grid, slot);
            table_set_text(runs, "status", STATUS_NOT_RUN);
        }
    }
}

static void merge_rows(Result *result, const Sources *sources) {
    size_t seeds = 1;
    for (size_t i = 0; i < sources->count; i++)
        if (sources->items[i].count > seeds) seeds = sources->items[i].count;
    RESIZE(&result->seeds, seeds);
    for (size_t seed = 0; seed < seeds; seed++)
        merge_seed(&result->seeds.items[seed], &result->experiment->grid, sources, seed);
    means_make(result);
}

// ---- One experiment -----------------------------------------------------------------------------

// The file of a user's experiment in the first folder that has one, or else the built-in one.
static ppn_status open_definition(Experiment **experiment, const char *name, Names folders,
                                  Scale scale, ppn_error *error) {
    for (size_t i = 0; i < folders.count; i++) {
        const Path path = path_of("%s/definitions/%s.yaml", names_at(folders, i), name);
        if (!path_exists(path.text)) continue;
        TRY(experiment_open(experiment, path.text, scale, error));
        if ((*experiment)->own_script)
            (*experiment)->script = path_of("%s/definitions/%s.gp", names_at(folders, i), name);
        return PPN_OK;
    }
    return experiment_open(experiment, name, scale, error);
}

static bool is_summary(const Table *table) {
    return table_column(table, "row") == 0 && table_column(table, "method") < 0;
}

// The scale stays SCALE_COUNT if no folder has a run. Summaries are made again, not read.
static ppn_status read_sources(Sources *sources, Scale *scale, const char *name, Names folders,
                               ppn_error *error) {
    RESIZE(sources, folders.count);
    for (size_t i = 0; i < folders.count; i++) {
        SeedTables *tables = &sources->items[i];
        TRY(seed_tables_read(tables, names_at(folders, i), name, "", error));
        if (is_summary(tables->items)) table_free(tables->items);
        for (size_t seed = 0; seed < tables->count; seed++)
            TRY(check_source(scale, &tables->items[seed], error));
    }
    return PPN_OK;
}

// Without a table, loads the experiment at the `fallback` scale, or not at all for SCALE_COUNT.
static ppn_status load_result(Result *result, const char *name, Names folders, Scale fallback,
                              ppn_error *error) {
    Sources sources = {0};
    Scale scale = SCALE_COUNT;
    ppn_status status = read_sources(&sources, &scale, name, folders, error);
    if (scale == SCALE_COUNT) scale = fallback;
    if (status == PPN_OK && scale != SCALE_COUNT) {
        status = open_definition(&result->experiment, name, folders, scale, error);
        if (status == PPN_OK) merge_rows(result, &sources);
    }
    for (size_t i = 0; i < sources.count; i++) seed_tables_free(&sources.items[i]);
    free(sources.items);
    return status;
}

// ---- All of them --------------------------------------------------------------------------------

static ppn_status add_defined_names(Strings *names, const char *folder, ppn_error *error) {
    const Path path = path_of("%s/definitions", folder);
    SCOPED(strings_free) Strings files = {0};
    TRY(folder_list(&files, path.text, "*.yaml", error));
    for (size_t i = 0; i < files.count; i++) {
        char *name = files.items[i];
        name[strlen(name) - strlen(".yaml")] = '\0';
        if (names_find(strings_view(names), name) < 0) strings_add(names, "%s", name);
    }
    return PPN_OK;
}

ppn_status results_load(Results *results, Names folders, ppn_error *error) {
    SCOPED(strings_free) Strings all = {0};
    strings_add_all(&all, experiment_builtin_names());
    for (size_t i = 0; i < folders.count; i++)
        TRY(add_defined_names(&all, names_at(folders, i), error));
    const Names names = strings_view(&all);
    RESIZE(results, names.count);
    const size_t builtin_count = experiment_builtin_names().count;
    bool any = false, any_builtin = false;
    Scale largest = SCALE_QUICK;
    for (size_t i = 0; i < names.count; i++) {
        TRY(load_result(&results->items[i], names_at(names, i), folders, SCALE_COUNT, error));
        const Experiment *experiment = results->items[i].experiment;
        if (!experiment) continue;
        any = true;
        any_builtin |= !*experiment->path.text;
        if (experiment->scale > largest) largest = experiment->scale;
    }
    if (!any)
        return FAIL(error, PPN_INVALID, "%s: there is no experiment's table in its 'tables' folder",
                    names_at(folders, 0));

    // A folder with only a user's experiments does not list the paper's as left out.
    size_t kept = 0;
    for (size_t i = 0; i < names.count; i++) {
        Result *result = &results->items[i];
        if (!result->experiment && (any_builtin || i >= builtin_count))
            TRY(load_result(result, names_at(names, i), folders, largest, error));
    }
    for (size_t i = 0; i < names.count; i++)
        if (results->items[i].experiment) results->items[kept++] = results->items[i];
    results->count = kept;
    return PPN_OK;
}
