// A measured value with its 95% interval.
#ifndef PPN_STATISTICS_ESTIMATE_H
#define PPN_STATISTICS_ESTIMATE_H

#include "harness/io/table.h"

#define CONFIDENCE 0.95
#define NORMAL_95 1.96
// Ratios within this of 1 are a tie.
#define TIE_MARGIN 0.05

// From here on, Student's distribution is taken for the normal one.
enum { MANY_DEGREES = 1000 };

typedef struct Estimate {
    double value, low, high; // NaN for what the data cannot tell
} Estimate;

// The t with P(|T| ≤ t) = `confidence` in Student's distribution.
double student_t(size_t degrees_of_freedom, double confidence);

// The interval that `more` seeds would give, if they gave the same value and spread as `seeds`.
Estimate estimate_with_seeds(Estimate estimate, size_t seeds, size_t more);

// Sets the cells NAME_low and NAME_high of a row.
void estimate_set_interval(Table *table, size_t row, const char *name, Estimate estimate);

#endif
