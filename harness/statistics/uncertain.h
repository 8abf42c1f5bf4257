// A value that knows where its errors come from, so that arithmetic on it keeps a right interval.
//
// Errors are carried to first order (the delta method), and those of one source add up before they
// are squared. So for a ratio of runs with the same seeds, the interval is Student's on the
// logarithms of the seeds' ratios.
#ifndef PPN_STATISTICS_UNCERTAIN_H
#define PPN_STATISTICS_UNCERTAIN_H

#include "harness/statistics/estimate.h"

typedef struct ErrorTerm {
    uint64_t source; // such as one seed, or the clock during one run
    size_t degrees;  // of freedom, of the spread that `size` was estimated from
    double size;     // one standard deviation, with a sign
} ErrorTerm;

// A zeroed one is exactly 0.
typedef struct Uncertain {
    double value;
    ARRAY(ErrorTerm) errors;
    bool unknown_error;   // so it has no interval
    bool may_change_sign; // as a difference may, but not a total or a ratio
    bool bounded;         // as a share is: its interval then stays within `bounds`
    Interval bounds;
} Uncertain;

void uncertain_free(Uncertain *number);

// Free the result of each.

// The mean of two values or more, in the order of their seeds: the geometric one, unless a value is
// 0 or negative.
void uncertain_over_seeds(Uncertain *mean, const double *values, size_t count);
// Gives `result` the errors of an argument, in which its derivative is `slope`.
void uncertain_inherit(Uncertain *result, const Uncertain *argument, double slope);
// 0 over 0 is a tie, 1.
void uncertain_divide(Uncertain *ratio, const Uncertain *above, const Uncertain *below);

// The interval is symmetric in the logarithm. For a value that may change sign it also holds the
// interval that is symmetric in the value. Merges the terms of each source.
Estimate uncertain_estimate(Uncertain *number, double confidence);
// The estimate at CONFIDENCE. Frees the number.
Estimate uncertain_finish(Uncertain *number);

#endif
