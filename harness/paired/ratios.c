#include "harness/paired/ratios.h"

#include "harness/io/file.h"

static ppn_status read_steps(Table *steps, const char *folder, const char *name, ppn_error *error) {
    return table_read(steps, path_of("%s/%s", folder, name).text, error);
}

ppn_status member_ratios(Estimate *ratios, Names columns, const char *folder, const char *other,
                         ppn_error *error) {
    SCOPED(table_free) Table steps = {0}, others = {0}, path = {0};
    TRY(read_steps(&steps, folder, "steps.csv", error));
    TRY(read_steps(&others, other, "steps.csv", error));
    TRY(read_steps(&path, folder, "../steps.csv", error));
    for (size_t i = 0; i < columns.count; i++)
        estimate_ratio(&ratios[i], &steps, &others, &path, names_at(columns, i));
    return PPN_OK;
}
