#include "harness/study/tables/seed_tables.h"

#include <string.h>

#include "harness/study/definition/experiment.h"
#include "harness/study/tables/files.h"
#include "harness/study/tables/rows.h"

void seed_tables_free(SeedTables *tables) {
    for (size_t i = 0; i < tables->count; i++) table_free(&tables->items[i]);
    free(tables->items);
    *tables = (SeedTables){0};
}

const Table *seed_table(const SeedTables *tables, size_t seed) {
    static const Table empty;
    return seed < tables->count ? &tables->items[seed] : &empty;
}

static Path seeds_path(const char *folder, const char *experiment, const char *what) {
    const Path table = table_path(folder, experiment, what);
    return path_of("%.*s.seeds.csv", (int)(strlen(table.text) - strlen(".csv")), table.text);
}

static ppn_status split(SeedTables *tables, const Table *all, ppn_error *error) {
    for (size_t row = 0; row < all->rows.count; row++) {
        double number;
        TRY(table_require_number(&number, all, row, SEED_NUMBER_COLUMN, RANGE_WHOLE(1, MAX_SEEDS),
                                 error));
        if ((size_t)number > tables->count) RESIZE(tables, number);
        Table *own = &tables->items[(size_t)number - 1];
        if (!own->path) own->path = allocated(strdup(all->path));
        table_add_row(own);
        for (size_t column = 0; column < all->columns.count; column++)
            if (!names_equal(all->columns.items[column], SEED_NUMBER_COLUMN))
                table_set_text(own, all->columns.items[column], table_cell(all, row, column));
        own->rows.items[own->rows.count - 1].line = all->rows.items[row].line;
    }
    return PPN_OK;
}

ppn_status seed_tables_read(SeedTables *tables, const char *folder, const char *experiment,
                            const char *what, ppn_error *error) {
    const Path path = seeds_path(folder, experiment, what);
    RESIZE(tables, 1);
    if (!path_exists(path.text))
        return table_read_if_there(tables->items, table_path(folder, experiment, what).text, error);
    SCOPED(table_free) Table all = {0};
    TRY(table_read(&all, path.text, error));
    return split(tables, &all, error);
}

// `number` is 0 for the plain table.
static void add_known_rows(Table *known, const Table *table, size_t number) {
    for (size_t row = 0; row < table->rows.count; row++) {
        if (names_equal(table_text(table, row, "status"), STATUS_NOT_RUN)) continue;
        table_add_row(known);
        if (number > 0) table_set_integer(known, SEED_NUMBER_COLUMN, (int64_t)number);
        table_set_from(known, table, row);
    }
}

static bool has_repeats(const SeedTables *tables) {
    for (size_t seed = 1; seed < tables->count; seed++)
        for (size_t row = 0; row < tables->items[seed].rows.count; row++)
            if (row_was_run(&tables->items[seed], row)) return true;
    return false;
}

ppn_status seed_tables_store(const SeedTables *tables, const Table *plain, const char *folder,
                             const char *experiment, const char *what, ppn_error *error) {
    const Path path = seeds_path(folder, experiment, what);
    SCOPED(table_free) Table all = {0}, known = {0};
    const size_t seeds = has_repeats(tables) ? tables->count : 0;
    for (size_t seed = 0; seed < seeds; seed++)
        add_known_rows(&all, &tables->items[seed], seed + 1);
    add_known_rows(&known, plain, 0);
    TRY(table_store(&all, path, error));
    return table_store(&known, table_path(folder, experiment, what), error);
}
