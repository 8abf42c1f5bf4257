// What a solver's cost over the reference's allows one to say.
#ifndef PPN_COMPARE_VERDICT_H
#define PPN_COMPARE_VERDICT_H

#include "harness/statistics/estimate.h"

typedef enum RatioVerdict { RATIO_BETTER, RATIO_TIE, RATIO_WORSE, RATIO_INCONCLUSIVE } RatioVerdict;

RatioVerdict ratio_verdict(Estimate ratio);
const char *ratio_verdict_name(RatioVerdict verdict);

// As seeds_to_decide, for an inconclusive ratio, if more seeds gave the same value and spread.
size_t ratio_seeds_needed(Estimate ratio, size_t seeds);

#endif
