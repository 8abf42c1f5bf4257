#include "harness/compare/verdict.h"

// An interval of NaN fails every comparison.
RatioVerdict ratio_verdict(Estimate ratio) {
    if (ratio.low >= 1 - TIE_MARGIN && ratio.high <= 1 + TIE_MARGIN) return RATIO_TIE;
    if (ratio.high < 1) return RATIO_BETTER;
    return ratio.low > 1 ? RATIO_WORSE : RATIO_INCONCLUSIVE;
}

const char *ratio_verdict_name(RatioVerdict verdict) {
    static const char *const names[] = {[RATIO_BETTER] = "better",
                                        [RATIO_TIE] = "tie",
                                        [RATIO_WORSE] = "worse",
                                        [RATIO_INCONCLUSIVE] = "inconclusive"};
    return names[verdict];
}

typedef struct OpenRatio {
    Estimate ratio;
    size_t seeds;
} OpenRatio;

static bool decides(const void *question, size_t more) {
    const OpenRatio *open = question;
    return ratio_verdict(estimate_with_seeds(open->ratio, open->seeds, more)) != RATIO_INCONCLUSIVE;
}

size_t ratio_seeds_needed(Estimate ratio, size_t seeds) {
    return seeds_to_decide(seeds, decides, &(OpenRatio){ratio, seeds});
}
