#include "harness/study/tables/builds.h"

#include "harness/io/file.h"
#include "harness/machine/build_info.h"

ppn_status builds_read(Table *builds, const char *folder, ppn_error *error) {
    SCOPED(table_free) Table file = {0};
    TRY(table_read_if_there(&file, path_of("%s/" BUILDS_FILE, folder).text, error));
    for (size_t row = 0; row < file.rows.count; row++) {
        if (table_number(&file, row, "format_version") > RESULTS_FORMAT_VERSION)
            return FAIL(error, PPN_INVALID,
                        "%s: its format_version is %s, but this ppn reads up to %d", file.path,
                        table_text(&file, row, "format_version"), RESULTS_FORMAT_VERSION);
        if (table_find_row(builds, "build", table_text(&file, row, "build")) < 0)
            table_copy_row(builds, &file, row);
    }
    return PPN_OK;
}

ppn_status builds_record_own(const char *folder, ppn_error *error) {
    const Build *build = build_running();
    SCOPED(table_free) Table builds = {0};
    table_add_row(&builds);
    table_set_integer(&builds, "format_version", RESULTS_FORMAT_VERSION);
    table_set_text(&builds, "build", build->name);
    table_set_text(&builds, "version", build_info.version);
    table_set_text(&builds, "commit", build_info.commit);
    table_set_text(&builds, "compiler", build_info.compiler);
    table_set_text(&builds, "flags", build_info.flags);
    table_set_text(&builds, "cholmod", build->cholmod.text);
    table_set_text(&builds, "lapack", build->lapack.text);
    table_set_text(&builds, "openblas", build->openblas.text);
    TRY(builds_read(&builds, folder, error));
    return table_write_in(&builds, folder, BUILDS_FILE, error);
}

ppn_status builds_record_earlier(const char *folder, const EarlierRun *run, ppn_error *error) {
    static const char *const columns[] = {"version", "commit", "compiler", "flags",
                                          "cholmod", "lapack", "openblas"};
    SCOPED(table_free) Table builds = {0};
    TRY(builds_read(&builds, folder, error));
    if (table_find_row(&builds, "build", run->build) >= 0) return PPN_OK;
    table_add_row(&builds);
    table_set_integer(&builds, "format_version", RESULTS_FORMAT_VERSION);
    table_set_text(&builds, "build", run->build);
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        table_set_text(&builds, columns[i], earlier_run_build_text(run, columns[i]));
    return table_write_in(&builds, folder, BUILDS_FILE, error);
}
