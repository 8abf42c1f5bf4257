#include "harness/run/warnings.h"

void warnings_append(Table *warnings, const char *code, const char *message) {
    table_add_row(warnings);
    table_set_text(warnings, "code", code);
    table_set_text(warnings, "message", message);
}

void warnings_add(Table *warnings, const char *code, const char *message) {
    if (table_find_row(warnings, "code", code) < 0) warnings_append(warnings, code, message);
}

void warnings_collect(Table *warnings, const SceneWorld *scene, ppn_sim *sim) {
    table_free(warnings);
    for (ppn_warning warning = 0; ppn_warning_name(warning); warning++) {
        const char *message = ppn_sim_warning(sim, warning);
        if (message) warnings_append(warnings, ppn_warning_name(warning), message);
    }
    for (size_t i = 0; i < scene->thin_selection_count; i++)
        warnings_append(warnings, "thin_selection", scene->thin_selections[i]);
}

static const char *next_code(const char *joined) {
    joined += strcspn(joined, ";");
    return joined + strspn(joined, ";");
}

// Only the first of `code` counts.
static bool has_code(const char *joined, const char *code) {
    const size_t length = strcspn(code, ";");
    for (; *joined; joined = next_code(joined))
        if (strcspn(joined, ";") == length && strncmp(joined, code, length) == 0) return true;
    return false;
}

void warning_codes_add(Text *codes, const char *joined) {
    for (; *joined; joined = next_code(joined))
        if (!has_code(codes->text, joined))
            text_append(codes, "%s%.*s", *codes->text ? ";" : "", (int)strcspn(joined, ";"),
                        joined);
}

bool warning_codes_include(const char *joined, const char *others) {
    for (; *others; others = next_code(others))
        if (!has_code(joined, others)) return false;
    return true;
}
