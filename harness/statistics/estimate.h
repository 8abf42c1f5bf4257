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

enum { MAX_SEEDS = 1000 };

typedef struct Interval {
    double low, high;
} Interval;

typedef struct Estimate {
    double value, low, high; // NaN for what the data cannot tell
} Estimate;

// The t with P(|T| ≤ t) = `confidence` in Student's distribution.
double student_t(size_t degrees_of_freedom, double confidence);

// The interval that `more` seeds would give, if they gave the same value and spread as `seeds`.
Estimate estimate_with_seeds(Estimate estimate, size_t seeds, size_t more);

// About the fewest seeds, above `seeds`, with which `decides` holds; 0 if MAX_SEEDS would not do.
// It may be an eighth too many.
size_t seeds_to_decide(size_t seeds, bool (*decides)(const void *question, size_t more),
                       const void *question);

// The cells NAME, NAME_low and NAME_high of a row.
Estimate estimate_in_row(const Table *table, size_t row, const char *name);
// Sets the cells NAME_low and NAME_high of a row.
void estimate_set_interval(Table *table, size_t row, const char *name, Estimate estimate);

#endif
