#include "harness/study/tables/data.h"

#include <string.h>

#include "harness/run/probes/probe.h"
#include "harness/study/tables/distances.h"

typedef struct Gathering {
    Table *table;
    const Table *runs; // of the same seed
    size_t seed;
    const Result *result;
    DataKind kind;
    Names folders;
    ARRAY(SeedTables) earlier; // this kind in each folder; read when first needed
} Gathering;

static void begin_row(const Gathering *gathering, size_t point) {
    table_add_row(gathering->table);
    grid_describe(gathering->table, &gathering->result->experiment->grid, point);
}

static void end_row(const Gathering *gathering, size_t point) {
    table_set_some(gathering->table, NAMES_OF("scale", "dofs", "stand_in", "run"), gathering->runs,
                   point);
}

static ppn_status copy_rows(const Gathering *gathering, size_t point, const char *path,
                            ppn_error *error) {
    SCOPED(table_free) Table file = {0};
    TRY(table_read(&file, path, error));
    const Node *columns = gathering->result->experiment->data[gathering->kind].columns;
    for (size_t row = 0; row < file.rows.count; row++) {
        begin_row(gathering, point);
        table_set_some(gathering->table,
                       columns ? NAMES_IN(columns->items, columns->count, text)
                               : strings_view(&file.columns),
                       &file, row);
        end_row(gathering, point);
    }
    return PPN_OK;
}

// From the first folder that has rows for this run and this reference.
static ppn_status carry_over(Gathering *gathering, const char *run, const char *reference,
                             ppn_error *error) {
    if (gathering->earlier.count == 0) {
        RESIZE(&gathering->earlier, gathering->folders.count);
        for (size_t i = 0; i < gathering->folders.count; i++)
            TRY(seed_tables_read(&gathering->earlier.items[i], names_at(gathering->folders, i),
                                 gathering->result->experiment->name,
                                 names_at(data_kind_names(), gathering->kind), error));
    }
    const size_t before = gathering->table->rows.count;
    for (size_t i = 0; i < gathering->earlier.count && gathering->table->rows.count == before;
         i++) {
        const Table *earlier = seed_table(&gathering->earlier.items[i], gathering->seed);
        for (size_t row = 0; row < earlier->rows.count; row++) {
            if (strcmp(table_text(earlier, row, "run"), run) != 0 ||
                strcmp(table_text(earlier, row, "reference_run"), reference) != 0)
                continue;
            table_copy_row(gathering->table, earlier, row);
        }
    }
    return PPN_OK;
}

static ppn_status gather_distances(Gathering *gathering, size_t point, const char *file,
                                   ppn_error *error) {
    const Table *runs = gathering->runs;
    const ptrdiff_t reference = experiment_reference(gathering->result->experiment, point);
    if (reference < 0 || !row_converged(runs, point) || !row_converged(runs, (size_t)reference))
        return PPN_OK;
    const char *reference_run = table_text(runs, (size_t)reference, "run");
    Path own, other;
    if (!run_file_find(&own, gathering->folders, runs, point, file) ||
        !run_file_find(&other, gathering->folders, runs, (size_t)reference, file))
        return carry_over(gathering, table_text(runs, point, "run"), reference_run, error);
    begin_row(gathering, point);
    TRY(distances_measure(gathering->table, own.text, other.text, error));
    end_row(gathering, point);
    table_set_text(gathering->table, "reference_run", reference_run);
    return PPN_OK;
}

static ppn_status gather_table(Gathering *gathering, ppn_error *error) {
    const Table *runs = gathering->runs;
    const Experiment *experiment = gathering->result->experiment;
    const DataSpec *spec = &experiment->data[gathering->kind];
    const Text file = probe_file(*spec->probe ? spec->probe : "steps");
    for (size_t point = 0; point < experiment->grid.points.rows.count; point++) {
        if (!row_was_run(runs, point) ||
            !conditions_hold(&spec->where, &experiment->grid.points, point))
            continue;
        Path path;
        if (gathering->kind == DATA_DISTANCES)
            TRY(gather_distances(gathering, point, file.text, error));
        else if (run_file_find(&path, gathering->folders, runs, point, file.text))
            TRY(copy_rows(gathering, point, path.text, error));
        else
            TRY(carry_over(gathering, table_text(runs, point, "run"), "", error));
    }
    return PPN_OK;
}

static ppn_status gather_seeds(Gathering *gathering, SeedTables *tables, ppn_error *error) {
    const Result *result = gathering->result;
    for (size_t seed = 0; seed < result->seeds.count &&
                          experiment_records(result->experiment, gathering->kind, seed);
         seed++) {
        RESIZE(tables, seed + 1);
        gathering->table = &tables->items[seed];
        gathering->runs = &result->seeds.items[seed];
        gathering->seed = seed;
        TRY(gather_table(gathering, error));
    }
    return PPN_OK;
}

ppn_status data_gather(Result *result, Names folders, ppn_error *error) {
    for (DataKind kind = 0; kind < DATA_KIND_COUNT; kind++) {
        Gathering gathering = {.result = result, .kind = kind, .folders = folders};
        const ppn_status status = gather_seeds(&gathering, &result->data[kind], error);
        for (size_t i = 0; i < gathering.earlier.count; i++)
            seed_tables_free(&gathering.earlier.items[i]);
        free(gathering.earlier.items);
        TRY(status);
    }
    return PPN_OK;
}
