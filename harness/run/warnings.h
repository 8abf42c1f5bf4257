// A run's warnings: a table with a `code` and a `message` for each, and the codes as one cell.
#ifndef PPN_RUN_WARNINGS_H
#define PPN_RUN_WARNINGS_H

#include "harness/io/table.h"
#include "scenes/scene.h"

#define WARNINGS_COLUMN "warnings"

// Both add a row; the second only if there is none with this code.
void warnings_append(Table *warnings, const char *code, const char *message);
void warnings_add(Table *warnings, const char *code, const char *message);
// Replaces the rows by those of the scene and of the steps so far.
void warnings_collect(Table *warnings, const SceneWorld *scene, ppn_sim *sim);

// Distinct codes, joined by ';'.
void warning_codes_add(Text *codes, const char *joined);
bool warning_codes_include(const char *joined, const char *others); // every one of the others

// The codes in a row of a table of runs; none in a table of release 1.0.
static inline const char *row_warnings(const Table *runs, size_t row) {
    return table_text(runs, row, WARNINGS_COLUMN);
}

static inline bool row_is_warned(const Table *runs, size_t row) {
    return *row_warnings(runs, row) != '\0';
}

#endif
