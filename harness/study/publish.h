// From tables of runs to everything else in a result folder.
#ifndef PPN_STUDY_PUBLISH_H
#define PPN_STUDY_PUBLISH_H

#include "harness/study/result.h"

enum { RESULTS_FORMAT_VERSION = 1, BUILD_NAME_LENGTH = 12 };

#define BUILDS_FILE "builds.csv"

// Merges the folders into `out`, which may be one of them: tables, snapshots, figures, claims.csv
// and report.html. Prints the verdicts and where things are. If `changed` names experiments, the
// others keep the figures that they have, unless they are summaries.
ppn_status publish(const char *out, Names folders, Names changed, ppn_error *error);

// FOLDER/builds.csv describes each `build` in the tables, and carries the folder's format_version.
// This adds a folder's rows, and refuses a newer format.
ppn_status builds_read(Table *builds, const char *folder, ppn_error *error);
ppn_status builds_record_own(const char *folder, ppn_error *error);

typedef struct Report {
    const char *folder;
    const Results *results;
    const Table *claims, *builds;
} Report;

ppn_status report_write(const Report *report, ppn_error *error);

#endif
