// Summaries of a few measurements.
#ifndef PPN_STATISTICS_DESCRIPTIVE_H
#define PPN_STATISTICS_DESCRIPTIVE_H

#include <stddef.h>

typedef struct Statistics {
    double median, mean;
    double range;     // from the least to the greatest
    double deviation; // the sample's standard deviation; 0 for one value
} Statistics;

void statistics_sort(double *values, size_t count);
// Sorts the values. All four are NaN if there are none.
Statistics statistics_of(double *values, size_t count);

#endif
