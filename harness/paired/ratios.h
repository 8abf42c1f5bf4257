// One member of a paired run over another, from their folders.
#ifndef PPN_PAIRED_RATIOS_H
#define PPN_PAIRED_RATIOS_H

#include "harness/paired/extrapolate.h"

// One estimate for each column of steps.csv that is named. Both have converged, in one
// paired run.
ppn_status member_ratios(Estimate *ratios, Names columns, const char *folder, const char *other,
                         ppn_error *error);

#endif
