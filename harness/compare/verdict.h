// What a solver's cost over the reference's allows one to say.
#ifndef PPN_COMPARE_VERDICT_H
#define PPN_COMPARE_VERDICT_H

#include "harness/statistics/estimate.h"

enum { COMPARE_MAX_SEEDS = 1000 };

typedef enum RatioVerdict { RATIO_BETTER, RATIO_TIE, RATIO_WORSE, RATIO_INCONCLUSIVE } RatioVerdict;

// The geometric mean of own[i] / reference[i], with Student's interval on the logarithms. Takes the
// positive costs of two seeds or more. Gives PPN_OK or PPN_OUT_OF_MEMORY.
ppn_status ratio_over_seeds(Estimate *ratio, const double *own, const double *reference,
                            size_t seeds);

RatioVerdict ratio_verdict(Estimate ratio);
const char *ratio_verdict_name(RatioVerdict verdict);

// The fewest seeds that would decide an inconclusive ratio, if they gave the same value and spread.
// 0 if it has no interval, or if COMPARE_MAX_SEEDS would not do.
size_t ratio_seeds_needed(Estimate ratio, size_t seeds);

#endif
