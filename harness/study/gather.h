// Making an experiment's data tables and snapshots from the files in its runs' folders. What a
// folder without those files already holds for the same run is carried over.
#ifndef PPN_STUDY_GATHER_H
#define PPN_STUDY_GATHER_H

#include "harness/study/result.h"

// Fills `result->data`.
ppn_status data_gather(Result *result, Names folders, ppn_error *error);

// Writes OUT/snapshots/EXPERIMENT-NAME.png, and lists them in the table EXPERIMENT-snapshots.
ppn_status snapshots_gather(const Result *result, Names folders, const char *out, ppn_error *error);

// Sets, in the last row of `table`, how far one surface file's vertices lie from their places in
// another: the mean, the mean weighted by area, and the largest, over all frames.
ppn_status distances_measure(Table *table, const char *path, const char *reference_path,
                             ppn_error *error);

#endif
