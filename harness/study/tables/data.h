// An experiment's data tables, from the files in its runs' folders. What a folder without those
// files already holds for the same run is carried over.
#ifndef PPN_TABLES_DATA_H
#define PPN_TABLES_DATA_H

#include "harness/study/tables/result.h"

// Fills `result->data`.
ppn_status data_gather(Result *result, Names folders, ppn_error *error);

#endif
