// The warnings of many runs, as a line for each code and scene.
#include "harness/store/store.h"

typedef struct Group {
    const RunRequest *first, *last;
    size_t runs;
} Group;

typedef struct Groups {
    ARRAY(Group) groups;
    Table lines; // the first run's code and message, a row a group
} Groups;

static void add_to_group(Groups *all, const RunRequest *request, const Table *warnings,
                         size_t row) {
    for (size_t i = 0; i < all->groups.count; i++) {
        Group *group = &all->groups.items[i];
        if (group->first->scene != request->scene ||
            strcmp(table_text(&all->lines, i, "code"), table_text(warnings, row, "code")) != 0)
            continue;
        group->runs += group->last != request;
        group->last = request;
        return;
    }
    table_copy_row(&all->lines, warnings, row);
    PUSH(&all->groups, (Group){request, request, 1});
}

// run.json holds the scene's whole text, so it is read only if the summary has a warning.
static ppn_status add_run(Groups *all, const Store *store, const RunRequest *request,
                          ppn_error *error) {
    SCOPED(table_free) Table summary = {0}, warnings = {0};
    TRY(store_summary(&summary, store, request, error));
    const Path path = store_path(store, request, "run.json");
    if (*row_warnings(&summary, 0)) TRY(record_read_warnings(&warnings, path.text, error));
    for (size_t row = 0; row < warnings.rows.count; row++)
        add_to_group(all, request, &warnings, row);
    return PPN_OK;
}

ppn_status store_print_warnings(const Store *store, const RunList *list, ppn_error *error) {
    Groups all = {0};
    ppn_status status = PPN_OK;
    for (size_t i = 0; i < list->requests.count && status == PPN_OK; i++)
        status = add_run(&all, store, list->requests.items[i], error);
    for (size_t i = 0; i < all.groups.count && status == PPN_OK; i++) {
        const Group *group = &all.groups.items[i];
        Text others = {""};
        if (group->runs > 1) others = text_of(" (and %zu more of this scene)", group->runs - 1);
        fprintf(stderr, "warning: %s: %s%s: %s\n", table_text(&all.lines, i, "code"),
                run_label(group->first).text, others.text, table_text(&all.lines, i, "message"));
    }
    free(all.groups.items);
    table_free(&all.lines);
    return status;
}
