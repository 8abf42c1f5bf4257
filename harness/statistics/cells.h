// The error of a run that was made with one seed. For several, see uncertain_over_seeds.
#ifndef PPN_STATISTICS_CELLS_H
#define PPN_STATISTICS_CELLS_H

#include "harness/statistics/spread.h"
#include "harness/statistics/uncertain.h"

// Whether a column, or any in a text that names several, holds times.
bool column_is_timed(const char *text);
// Whether a column of a table of runs is a result. The others are settings, and have no error.
bool column_is_measured(const char *column);

// A cell of the run's row. A count is as uncertain as its scene's spread, and a time has the
// clock's noise on top. A member of a paired run has the intervals in its row instead.
// Gives PPN_OK or PPN_OUT_OF_MEMORY; free the cell whatever the status.
ppn_status cell_of_lone_run(Uncertain *cell, const Table *spreads, RunRow run, const char *column);

// Whether two rows are members of one paired run.
bool runs_took_turns(const Table *runs, size_t a, size_t b);

// Whether cell_of_lone_run takes that column's error from the run's own steps.
bool run_has_own_interval(const Table *spreads, RunRow run, const char *column);

#endif
