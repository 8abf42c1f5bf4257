// The errors of the cells in a table of runs.
#ifndef PPN_STATISTICS_CELLS_H
#define PPN_STATISTICS_CELLS_H

#include "harness/statistics/quantities.h"
#include "harness/statistics/spread.h"
#include "harness/statistics/uncertain.h"

// Free the cell after either.

// From the column's values under two seeds or more: see uncertain_over_seeds.
void cell_over_seeds(Uncertain *cell, const char *column, const double *values, size_t count);
// A cell of the run's row. A count is as uncertain as its scene's spread, and a time has the
// clock's noise on top. A member of a paired run has the intervals in its row instead.
void cell_of_lone_run(Uncertain *cell, const Table *spreads, RunRow run, const char *column);

// Whether two rows are members of one paired run.
bool runs_took_turns(const Table *runs, size_t a, size_t b);

// Whether cell_of_lone_run takes that column's error from the run's own steps.
bool run_has_own_interval(const Table *spreads, RunRow run, const char *column);

#endif
