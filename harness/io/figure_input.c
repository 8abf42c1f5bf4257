#include "harness/io/figure_input.h"

#include <unistd.h>

#include "scenes/support/text.h"

typedef struct Mirror {
    Path from, to;          // folders
    const char *table_name; // NULL: links only
    Fonts fonts;
    const char *pattern; // of the entries
} Mirror;

static bool belongs_to(const char *name, const char *table_name) {
    const size_t stem = (size_t)(path_extension(table_name) - table_name);
    return strncmp(name, table_name, stem) == 0 && (name[stem] == '.' || name[stem] == '-') &&
           strcmp(path_extension(name), ".csv") == 0;
}

// Leaves out a file that is no table.
static ppn_status rewrite_table(const char *from, const char *to, Fonts fonts, ppn_error *error) {
    SCOPED(table_free) Table table = {0};
    return table_read(&table, from, NULL) == PPN_OK ? figure_table_write(&table, fonts, to, error)
                                                    : PPN_OK;
}

static ppn_status mirror_entry(const Mirror *mirror, const char *name, ppn_error *error) {
    const Path from = path_of("%s/%s", mirror->from.text, name);
    const Path to = path_of("%s/%s", mirror->to.text, name);
    if (mirror->table_name && belongs_to(name, mirror->table_name))
        TRY(rewrite_table(from.text, to.text, mirror->fonts, error));
    if (symlink(from.text, to.text) == 0 || errno == EEXIST) return PPN_OK;
    return FAIL_ERRNO(error, "write", to.text);
}

static ppn_status mirror_folder(const Mirror *mirror, ppn_error *error) {
    SCOPED(strings_free) Strings names = {0};
    TRY(folder_list(&names, mirror->from.text, mirror->pattern, error));
    for (size_t i = 0; i < names.count; i++) TRY(mirror_entry(mirror, names.items[i], error));
    return PPN_OK;
}

static ppn_status place_grid(const Table *grid, const Mirror *tables, ppn_error *error) {
    const char *const name = tables->table_name;
    const Path path =
        path_of("%s/%.*s.grid.csv", tables->to.text, (int)(path_extension(name) - name), name);
    TRY(path_remove(path.text, error)); // a link of that name would lead to the user's own file
    return figure_table_write(grid, tables->fonts, path.text, error);
}

ppn_status figure_input_place(Path *copy, const char *table, const Table *grid, const char *home,
                              Fonts fonts, const char *scratch, ppn_error *error) {
    const char *const name = path_file_name(table);
    Mirror tables = {.table_name = name, .fonts = fonts, .pattern = "*"};
    Mirror above = {.pattern = "*"};
    Path folder = path_of("%.*s.", (int)(name - table), table);
    TRY(path_absolute(&tables.from, folder.text, error));
    above.from = path_of("%s/..", tables.from.text);
    TRY(path_absolute(&folder, scratch, error));
    above.to = path_of("%s/input-%d", folder.text, (int)fonts);
    tables.to = path_of("%s/tables", above.to.text);
    TRY(folder_create(tables.to.text, error));
    TRY(mirror_folder(&tables, error));
    if (grid) TRY(place_grid(grid, &tables, error));
    if (access(above.from.text, R_OK) == 0) TRY(mirror_folder(&above, error));
    if (home) {
        TRY(path_absolute(&above.from, home, error));
        TRY(mirror_folder(&above, error));
        tables.from = path_of("%s/tables", above.from.text);
        tables.pattern = "!(*.csv)";
        TRY(mirror_folder(&tables, error));
    }
    *copy = path_of("%s/%s", tables.to.text, name);
    return PPN_OK;
}
