// The rows of claims.csv.
#ifndef PPN_CLAIMS_VERDICTS_H
#define PPN_CLAIMS_VERDICTS_H

#include "harness/study/tables/result.h"

// "reproduced", "direction-only", "not-reproduced", "inconclusive", "not-run"
Names verdict_names(void);

// Adds a row of claims.csv for each claim of the experiment.
ppn_status claims_judge(Table *claims, const Result *result, ppn_error *error);

// How many of them have this verdict, in one experiment or, for NULL, in all.
size_t claims_count(const Table *claims, const char *experiment, const char *verdict);

#endif
