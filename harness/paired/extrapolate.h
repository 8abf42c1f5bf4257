// What whole runs would give, from a sample of their steps, with 95% intervals.
//
// An interval allows for two things: which steps were drawn, and that a whole run of another solver
// would have gone its own way through a chaotic scene.
#ifndef PPN_PAIRED_EXTRAPOLATE_H
#define PPN_PAIRED_EXTRAPOLATE_H

#include "harness/statistics/estimate.h"

// `path` is the reference run's steps.csv, and the others are those of solvers that replayed the
// same steps of it. It gives the ratio of their totals, or without `others` the total itself.
Estimate extrapolate(const Table *steps, const Table *others, const Table *path,
                     const char *column);
// The ratios of those columns, from the folders of two converged members of one paired run.
ppn_status member_ratios(Estimate *ratios, Names columns, const char *folder, const char *other,
                         ppn_error *error);

#endif
