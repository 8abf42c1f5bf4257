// An experiment's table of runs, from the store.
#ifndef PPN_TABLES_TABULATE_H
#define PPN_TABLES_TABULATE_H

#include "harness/store/store.h"
#include "harness/study/definition/plan.h"

// Adds the row of one grid point, whether or not its run is finished.
ppn_status tabulate_run(Table *table, const PlannedExperiment *planned, size_t point,
                        const Store *store, ppn_error *error);

// Writes each experiment's table of runs. It keeps the points that --only left out if the store,
// or the table that was there, has a result of this build for them.
ppn_status plan_write_tables(bool *any_failed, const Plan *plan, const Store *store,
                             const char *folder, ppn_error *error);

#endif
