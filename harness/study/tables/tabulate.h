// An experiment's table of runs, from the store.
#ifndef PPN_TABLES_TABULATE_H
#define PPN_TABLES_TABULATE_H

#include "harness/store/store.h"
#include "harness/study/definition/plan.h"

// Adds the row of one grid point, whether or not its run is finished.
ppn_status tabulate_run(Table *table, const PlannedSeed *planned, size_t point, const Store *store,
                        ppn_error *error);

// Writes each experiment's table of runs. A point whose run the store lacks takes its result from
// the table that was there, or from another build's run, with that `build` and a note on stderr.
// Failing that it is `missing`, or absent if --only left it out. Seeds beyond the plan's stay for
// as long as their point's first seed is the same run.
ppn_status plan_write_tables(bool *any_failed, const Plan *plan, const Store *store,
                             const char *folder, ppn_error *error);

#endif
