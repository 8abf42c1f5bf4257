// Results that lose their place in an experiment's table are kept in FOLDER/earlier.
#ifndef PPN_TABLES_DISPLACED_H
#define PPN_TABLES_DISPLACED_H

#include "harness/io/table.h"

// Adds to FOLDER/earlier/EXPERIMENT.csv the results in `before` that `after` lacks, and says so.
ppn_status displaced_rows_keep(const Table *before, const Table *after, const char *folder,
                               const char *experiment, ppn_error *error);
// Adds builds that no table names any more to FOLDER/earlier/builds.csv, if rows are kept there.
ppn_status displaced_builds_keep(Table *builds, const char *folder, ppn_error *error);

#endif
