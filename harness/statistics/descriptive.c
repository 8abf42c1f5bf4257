#include "harness/statistics/descriptive.h"

#include <math.h>
#include <stdlib.h>

static int ascending(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

void statistics_sort(double *values, size_t count) {
    qsort(values, count, sizeof *values, ascending);
}

Statistics statistics_of(double *values, size_t count) {
    if (count == 0) return (Statistics){NAN, NAN, NAN, NAN};
    statistics_sort(values, count);
    double sum = 0, squares = 0;
    for (size_t i = 0; i < count; i++) sum += values[i];
    const double mean = sum / (double)count;
    for (size_t i = 0; i < count; i++) squares += (values[i] - mean) * (values[i] - mean);
    return (Statistics){.median = (values[(count - 1) / 2] + values[count / 2]) / 2,
                        .mean = mean,
                        .range = values[count - 1] - values[0],
                        .deviation = count > 1 ? sqrt(squares / (double)(count - 1)) : 0};
}
