// The intervals of the ratios between the solvers of a paired run.
#ifndef PPN_TABLES_INTERVALS_H
#define PPN_TABLES_INTERVALS_H

#include "harness/store/store.h"
#include "harness/study/definition/planned.h"

// For the last row, which is that of this point's stored run: adds its ratios to the reference, and
// the intervals of those and of its ratios to PN. Does nothing unless the run is a member.
ppn_status intervals_add(Table *table, const PlannedSeed *planned, size_t point, const Store *store,
                         ppn_error *error);

#endif
