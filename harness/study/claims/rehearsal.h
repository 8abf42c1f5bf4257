// Trying an experiment's measures before its runs are made.
#ifndef PPN_CLAIMS_REHEARSAL_H
#define PPN_CLAIMS_REHEARSAL_H

#include "harness/study/definition/plan.h"

// Evaluates every measure on a table without results, so that a fault shows before the runs.
ppn_status plan_check_measures(const Plan *plan, const char *folder, ppn_error *error);

#endif
