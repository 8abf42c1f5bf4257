#include "harness/study/tables/files.h"

#include <string.h>

Path table_path(const char *folder, const char *experiment, const char *what) {
    return path_of("%s/tables/%s%s%s.csv", folder, experiment, *what ? "-" : "", what);
}

ppn_status table_store(const Table *table, Path path, ppn_error *error) {
    TRY(folder_create_for(path.text, error));
    return table->rows.count ? table_write(table, path.text, error) : path_remove(path.text, error);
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
