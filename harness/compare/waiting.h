// How much other programs slowed a run, by keeping it from a core.
#ifndef PPN_COMPARE_WAITING_H
#define PPN_COMPARE_WAITING_H

#include "harness/store/store.h"

// The share of a finished run's wall time in which it waited for a core; 0 if it did not record it.
ppn_status waiting_share(double *share, const Store *store, const RunRequest *request,
                         ppn_error *error);

#endif
