// The rules that turn an interval into a verdict.
#ifndef PPN_CLAIMS_JUDGE_H
#define PPN_CLAIMS_JUDGE_H

#include "harness/statistics/estimate.h"
#include "harness/study/definition/experiment.h"

typedef enum ClaimVerdict {
    CLAIM_REPRODUCED,
    CLAIM_DIRECTION_ONLY,
    CLAIM_NOT_REPRODUCED,
    CLAIM_INCONCLUSIVE,
    CLAIM_NOT_RUN,
    CLAIM_VERDICT_COUNT,
} ClaimVerdict;

typedef struct Judgement {
    ClaimVerdict verdict;
    // For a claim that counts cases, the share whose value holds, from the share whose whole
    // interval does to the share whose interval may.
    Estimate estimate;
    size_t holding, failing; // cases whose intervals leave no doubt
    size_t seeds_needed;     // in all, to decide an inconclusive claim; 0 if MAX_SEEDS would not
} Judgement;

// `cases` has the measure in each of the claim's cases, from that many seeds.
Judgement judge_claim(const Claim *claim, const Estimate *cases, size_t seeds);

#endif
