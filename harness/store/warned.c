// The warnings of many runs, as a line for each code and scene.
#include "harness/store/store.h"

typedef struct Group {
    const RunRequest *first, *last;
    size_t runs;
} Group;

typedef ARRAY(Group) Groups;

// `lines` has the first run's code and message, a row a group.
static void add_to_group(Groups *groups, Table *lines, const RunRequest *request,
                         const Table *warnings, size_t row) {
    for (size_t i = 0; i < groups->count; i++) {
        Group *group = &groups->items[i];
        if (group->first->scene != request->scene ||
            strcmp(table_text(lines, i, "code"), table_text(warnings, row, "code")) != 0)
            continue;
        group->runs += group->last != request;
        group->last = request;
        return;
    }
    table_copy_row(lines, warnings, row);
    PUSH(groups, (Group){request, request, 1});
}

ppn_status store_print_warnings(const Store *store, const RunList *list, ppn_error *error) {
    SCOPED(pointer_free) Groups groups = {0};
    SCOPED(table_free) Table lines = {0};
    for (size_t i = 0; i < list->requests.count; i++) {
        const RunRequest *request = list->requests.items[i];
        SCOPED(table_free) Table summary = {0}, warnings = {0};
        TRY(store_summary(&summary, store, request, error));
        // run.json holds the scene's whole text, so it is read only if the summary has a warning.
        const Path path = store_path(store, request, "run.json");
        if (*row_warnings(&summary, 0)) TRY(record_read_warnings(&warnings, path.text, error));
        for (size_t row = 0; row < warnings.rows.count; row++)
            add_to_group(&groups, &lines, request, &warnings, row);
    }
    for (size_t i = 0; i < groups.count; i++) {
        const Group *group = &groups.items[i];
        Text others = {""};
        if (group->runs > 1) others = text_of(" (and %zu more of this scene)", group->runs - 1);
        fprintf(stderr, "warning: %s: %s%s: %s\n", table_text(&lines, i, "code"),
                run_label(group->first).text, others.text, table_text(&lines, i, "message"));
    }
    return PPN_OK;
}
