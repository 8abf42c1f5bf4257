// What whole runs would give, from a sample of their steps, with 95% intervals.
//
// An interval allows for two things: which steps were drawn, and that a whole run of another solver
// would have gone its own way through a chaotic scene.
#ifndef PPN_PAIRED_ESTIMATE_H
#define PPN_PAIRED_ESTIMATE_H

#include "harness/io/table.h"

typedef struct Estimate {
    double value, low, high; // NaN for what the sample cannot tell
} Estimate;

// `path` is the reference run's steps.csv, and the others are those of solvers that replayed the
// same steps of it.
ppn_status estimate_total(Estimate *total, const Table *steps, const Table *path,
                          const char *column, ppn_error *error);
ppn_status estimate_ratio(Estimate *ratio, const Table *steps, const Table *others,
                          const Table *path, const char *column, ppn_error *error);

// Sets the cells NAME_low and NAME_high of a row.
void estimate_set_interval(Table *table, size_t row, const char *name, Estimate estimate);

// The t with P(|T| ≤ t) = 0.95 in Student's distribution.
double student_95(size_t degrees_of_freedom);

#endif
