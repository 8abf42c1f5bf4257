#include "harness/study/tables/files.h"

#include <string.h>

Path table_path(const char *folder, const char *experiment, const char *what) {
    return path_of("%s/tables/%s%s%s.csv", folder, experiment, *what ? "-" : "", what);
}

ppn_status table_read_if_there(Table *table, const char *folder, const char *experiment,
                               const char *what, ppn_error *error) {
    *table = (Table){0};
    const Path path = table_path(folder, experiment, what);
    return path_exists(path.text) ? table_read(table, path.text, error) : PPN_OK;
}

ppn_status table_store_at(const Table *table, const char *folder, const char *path,
                          ppn_error *error) {
    TRY(folder_create(path_of("%s/tables", folder).text, error));
    return table->rows.count ? table_write(table, path, error) : path_remove(path, error);
}

ppn_status table_store(const Table *table, const char *folder, const char *experiment,
                       const char *what, ppn_error *error) {
    return table_store_at(table, folder, table_path(folder, experiment, what).text, error);
}

bool run_file_find(Path *path, Names folders, const Table *runs, size_t row, const char *file) {
    const char *run = table_text(runs, row, "run");
    if (!*run || strchr("./", *run)) return false;
    // What a member of a paired run needs is recorded by the whole run, one folder up.
    const int length = (int)strcspn(run, "/");
    for (size_t i = 0; i < folders.count; i++) {
        *path = path_of("%s/runs/%.*s/%s", names_at(folders, i), length, run, file);
        if (path_exists(path->text)) return true;
    }
    return false;
}
