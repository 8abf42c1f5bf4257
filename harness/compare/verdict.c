#include "harness/compare/verdict.h"

#include <math.h>

#include "harness/statistics/uncertain.h"

ppn_status ratio_over_seeds(Estimate *ratio, const double *own, const double *reference,
                            size_t seeds) {
    double ratios[COMPARE_MAX_SEEDS];
    for (size_t i = 0; i < seeds; i++) ratios[i] = own[i] / reference[i];
    Uncertain mean;
    const ppn_status status = uncertain_over_seeds(&mean, ratios, seeds);
    if (status == PPN_OK) *ratio = uncertain_estimate(&mean, CONFIDENCE);
    uncertain_free(&mean);
    return status;
}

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

size_t ratio_seeds_needed(Estimate ratio, size_t seeds) {
    if (isnan(ratio.low)) return 0;
    for (size_t more = seeds + 1; more <= COMPARE_MAX_SEEDS; more++)
        if (ratio_verdict(estimate_with_seeds(ratio, seeds, more)) != RATIO_INCONCLUSIVE)
            return more;
    return 0;
}
