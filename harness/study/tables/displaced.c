#include "harness/study/tables/displaced.h"

#include "harness/io/file.h"
#include "harness/study/tables/rows.h"

static bool has_result(const Table *table, const char *run) {
    const ptrdiff_t column = table_column(table, "run");
    for (size_t row = 0; column >= 0 && row < table->rows.count; row++)
        if (strcmp(table_cell(table, row, (size_t)column), run) == 0 && row_is_result(table, row))
            return true;
    return false;
}

static ppn_status add_to_file(const Table *rows, const char *path, ppn_error *error) {
    Table kept = {0};
    if (path_exists(path)) TRY(table_read(&kept, path, error));
    for (size_t row = 0; row < rows->rows.count; row++) {
        if (has_result(&kept, table_text(rows, row, "run"))) continue;
        table_add_row(&kept);
        table_set_from(&kept, rows, row);
    }
    const ppn_status status = table_write(&kept, path, error);
    table_free(&kept);
    return status;
}

static ppn_status keep(const Table *rows, const char *from, const char *folder,
                       const char *experiment, ppn_error *error) {
    Path path;
    TRY(path_format(&path, error, "%s/earlier", folder));
    TRY(folder_create(path.text, error));
    TRY(path_format(&path, error, "%s/%s.csv", path.text, experiment));
    TRY(add_to_file(rows, path.text, error));
    fprintf(stderr,
            "note: %s: moved %zu row%s to %s: made again since, or not known to be of this scene, "
            "solver, scale and grid\n",
            from, rows->rows.count, rows->rows.count == 1 ? "" : "s", path.text);
    return PPN_OK;
}

ppn_status displaced_rows_keep(const Table *before, const Table *after, const char *folder,
                               const char *experiment, ppn_error *error) {
    Table rows = {0};
    for (size_t row = 0; row < before->rows.count; row++) {
        if (!row_is_result(before, row) || has_result(after, table_text(before, row, "run")))
            continue;
        table_add_row(&rows);
        table_set_from(&rows, before, row);
    }
    ppn_status status = table_check(&rows, error);
    if (status == PPN_OK && rows.rows.count > 0)
        status = keep(&rows, before->path, folder, experiment, error);
    table_free(&rows);
    return status;
}
