// From a table of runs for each seed to one of their means, with intervals.
#ifndef PPN_TABLES_MEANS_H
#define PPN_TABLES_MEANS_H

#include "harness/statistics/cells.h"
#include "harness/study/tables/result.h"

// Only where a row's times rest on fewer seeds than its counts.
#define TIMED_SEEDS_COLUMN "timed_seeds"

// Fills `result->runs` from `result->seeds`, and gives all of them the ratios to PN. A row has the
// status of its first seed that did not converge, if there is one.
void means_make(Result *result);

typedef struct RowSeeds {
    uint16_t items[MAX_SEEDS];
    size_t count;
} RowSeeds;

// The seeds that a cell of `result->runs` rests on: those that were run, by the same build and on
// the same mesh as the first of them. A time rests only on those of one machine.
RowSeeds means_seeds_of(const Result *result, size_t row, const char *column);
RunRow means_run(const Result *result, size_t row, size_t seed);

// A cell of `result->runs`, before it was rounded, and with its errors. Free it afterwards.
void means_cell(Uncertain *cell, const Result *result, size_t row, const char *column);
// For a column of ratios to PN, the row that it divides by. Else −1.
ptrdiff_t means_divisor(const Result *result, size_t row, const char *column);

#endif
