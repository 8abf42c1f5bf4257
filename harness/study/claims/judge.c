#include "harness/study/claims/judge.h"

// An estimate without an interval is inside nothing and outside nothing.
static bool inside_open(Estimate estimate, Interval open) {
    return !isnan(estimate.low) && (estimate.low > open.low || open.low == -INFINITY) &&
           (estimate.high < open.high || open.high == INFINITY);
}

static bool outside_open(Estimate estimate, Interval open) {
    return estimate.high <= open.low || estimate.low >= open.high;
}

static bool inside_closed(Estimate estimate, Interval closed) {
    return estimate.low >= closed.low && estimate.high <= closed.high;
}

static bool outside_closed(Estimate estimate, Interval closed) {
    return estimate.high < closed.low || estimate.low > closed.high;
}

static Estimate point_of(Estimate estimate) {
    return (Estimate){estimate.value, estimate.value, estimate.value};
}

// A claim without a direction has only its band to be on the right side of.
static ClaimVerdict verdict_of(const Claim *claim, Estimate estimate) {
    const bool directed = claim_has_direction(claim);
    if (directed ? inside_open(estimate, claim->direction) : inside_closed(estimate, claim->band))
        return inside_closed(point_of(estimate), claim->band) ? CLAIM_REPRODUCED
                                                              : CLAIM_DIRECTION_ONLY;
    if ((directed && outside_open(estimate, claim->direction)) ||
        outside_closed(estimate, claim->band))
        return CLAIM_NOT_REPRODUCED;
    return CLAIM_INCONCLUSIVE;
}

typedef struct Evidence {
    const Claim *claim;
    const Estimate *cases;
    size_t seeds;
} Evidence;

// As if the cases came from `more` seeds.
static Judgement judge_with(const Evidence *evidence, size_t more) {
    const Claim *claim = evidence->claim;
    Judgement judgement = {0};
    size_t likely = 0;
    for (size_t i = 0; i < claim->cases.count; i++) {
        const Estimate own = estimate_with_seeds(evidence->cases[i], evidence->seeds, more);
        judgement.estimate = own;
        likely += inside_open(point_of(own), claim->holds);
        judgement.holding += inside_open(own, claim->holds);
        judgement.failing += outside_open(own, claim->holds);
    }
    const double count = (double)claim->cases.count;
    if (claim->counts_cases)
        judgement.estimate = (Estimate){(double)likely / count, (double)judgement.holding / count,
                                        (count - (double)judgement.failing) / count};
    judgement.verdict = verdict_of(claim, judgement.estimate);
    return judgement;
}

static bool decides(const void *evidence, size_t more) {
    return judge_with(evidence, more).verdict != CLAIM_INCONCLUSIVE;
}

Judgement judge_claim(const Claim *claim, const Estimate *cases, size_t seeds) {
    const Evidence evidence = {claim, cases, seeds};
    Judgement judgement = judge_with(&evidence, seeds);
    if (judgement.verdict == CLAIM_INCONCLUSIVE)
        judgement.seeds_needed = seeds_to_decide(seeds, decides, &evidence);
    return judgement;
}
