// Reading result folders, and merging their tables of runs.
#ifndef PPN_TABLES_MERGE_H
#define PPN_TABLES_MERGE_H

#include "harness/study/tables/result.h"

// Loads the built-in experiments, and those whose definition a folder holds, and merges their
// tables. Of two rows for one run the earlier folder's counts, unless only the later converged.
// Free the results whatever the status.
ppn_status results_load(Results *results, Names folders, ppn_error *error);

#endif
