// What whole runs would give, from a sample of their steps, with 95% intervals.
//
// An interval allows for two things: which steps were drawn, and that a whole run of another solver
// would have gone its own way through a chaotic scene.
#ifndef PPN_PAIRED_EXTRAPOLATE_H
#define PPN_PAIRED_EXTRAPOLATE_H

#include "harness/statistics/estimate.h"

// `path` is the reference run's steps.csv, and the others are those of solvers that replayed the
// same steps of it.
void estimate_total(Estimate *total, const Table *steps, const Table *path, const char *column);
void estimate_ratio(Estimate *ratio, const Table *steps, const Table *others, const Table *path,
                    const char *column);

#endif
