// Which builds of ppn a folder's results come from.
#ifndef PPN_TABLES_BUILDS_H
#define PPN_TABLES_BUILDS_H

#include "harness/store/earlier.h"

enum { RESULTS_FORMAT_VERSION = 1 };

#define BUILDS_FILE "builds.csv"

// FOLDER/builds.csv describes each `build` in the tables, and carries the folder's format_version.
// This adds a folder's rows, and refuses a newer format.
ppn_status builds_read(Table *builds, const char *folder, ppn_error *error);
// These add a build to that file.
ppn_status builds_record_own(const char *folder, ppn_error *error);
ppn_status builds_record_earlier(const char *folder, const EarlierRun *run, ppn_error *error);

#endif
