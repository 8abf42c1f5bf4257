// Judging an experiment's claims.
#ifndef PPN_CLAIMS_VERDICTS_H
#define PPN_CLAIMS_VERDICTS_H

#include "harness/study/claims/measurement.h"

// "reproduced", "direction-only", "not-reproduced", "not-run"
Names verdict_names(void);
const char *claim_verdict(const Claim *claim, const Measurement *measurement);

// Adds a row of claims.csv for each claim of the experiment.
ppn_status claims_judge(Table *claims, const Result *result, ppn_error *error);

// How many of them have this verdict, in one experiment or, for NULL, in all.
size_t claims_count(const Table *claims, const char *experiment, const char *verdict);

#endif
