#include "harness/study/tables/displaced.h"

#include "harness/output/output.h"
#include "harness/study/tables/builds.h"
#include "harness/study/tables/rows.h"

// A run that was timed again gives another result. One that went on after its time limit does not.
static bool has_result(const Table *table, const Table *source, size_t source_row) {
    const char *run = table_text(source, source_row, "run");
    const ptrdiff_t column = table_column(table, "run");
    for (size_t row = 0; column >= 0 && row < table->rows.count; row++)
        if (strcmp(table_cell(table, row, (size_t)column), run) == 0 && row_is_result(table, row) &&
            (!row_converged(source, source_row) ||
             table_number(table, row, "seconds") == table_number(source, source_row, "seconds")))
            return true;
    return false;
}

static ppn_status keep(const Table *rows, const char *from, const char *folder,
                       const char *experiment, ppn_error *error) {
    const Path path = path_of("%s/" PLACE_EARLIER "%s.csv", folder, experiment);
    SCOPED(table_free) Table kept = {0};
    TRY(folder_create_for(path.text, error));
    TRY(table_read_if_there(&kept, path.text, error));
    for (size_t row = 0; row < rows->rows.count; row++)
        if (!has_result(&kept, rows, row)) table_copy_row(&kept, rows, row);
    TRY(table_write(&kept, path.text, error));
    Path note = path_of("%s: moved %zu row%s to %s", from, rows->rows.count,
                        rows->rows.count == 1 ? "" : "s", path.text);
    output_name_in_place(note.text);
    fprintf(
        stderr,
        "note: %s: made again since, or not known to be of this scene, solver, scale and grid\n",
        note.text);
    return PPN_OK;
}

ppn_status displaced_rows_keep(const Table *before, const Table *after, const char *folder,
                               const char *experiment, ppn_error *error) {
    SCOPED(table_free) Table rows = {0};
    for (size_t row = 0; row < before->rows.count; row++)
        if (row_is_result(before, row) && !has_result(after, before, row))
            table_copy_row(&rows, before, row);
    return rows.rows.count > 0 ? keep(&rows, before->path, folder, experiment, error) : PPN_OK;
}

ppn_status displaced_builds_keep(Table *builds, const char *folder, ppn_error *error) {
    const Path earlier = path_of("%s/" PLACE_EARLIER, folder);
    if (builds->rows.count == 0 || !path_exists(earlier.text)) return PPN_OK;
    TRY(builds_read(builds, earlier.text, error));
    return table_write_in(builds, earlier.text, BUILDS_FILE, error);
}
