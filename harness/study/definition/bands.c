#include "harness/study/definition/bands.h"

#include "harness/statistics/estimate.h"
#include "solvers/base/vec3.h"

static const double EFFECT_FACTOR = 1.5, LARGE_SHARE_MARGIN = 0.15, BOUND_FACTOR = 3,
                    WORDED_FACTOR = 2, NEARLY_ALL = 0.9;

// More than a tie on the same side of 1, or half the paper's effect if that is less. The band has
// an effect, log(ratio), within EFFECT_FACTOR of the paper's.
static void bound_ratio(Claim *claim) {
    const double ratio = claim->paper;
    const double weak = pow(ratio, 1 / EFFECT_FACTOR), strong = pow(ratio, EFFECT_FACTOR);
    claim->direction = ratio < 1 ? (Interval){-INFINITY, greater(1 - TIE_MARGIN, sqrt(ratio))}
                                 : (Interval){lesser(1 + TIE_MARGIN, sqrt(ratio)), INFINITY};
    claim->band.low = lesser(lesser(weak, strong), ratio * (1 - TIE_MARGIN));
    claim->band.high = greater(greater(weak, strong), ratio * (1 + TIE_MARGIN));
    claim->band.low = greater(claim->band.low, claim->direction.low);
    claim->band.high = lesser(claim->band.high, claim->direction.high);
}

// A small share must be nearer to the paper's than to all, on a log scale.
static void bound_share(Claim *claim) {
    const double share = claim->paper;
    if (share < 0.5) {
        claim->direction = (Interval){-INFINITY, lesser(sqrt(share), 0.5)};
        claim->band =
            (Interval){share / EFFECT_FACTOR, lesser(share * EFFECT_FACTOR, claim->direction.high)};
    } else {
        claim->direction = (Interval){0.5, INFINITY};
        claim->band = (Interval){greater(share - LARGE_SHARE_MARGIN, 0.5),
                                 lesser(share + LARGE_SHARE_MARGIN, 1)};
    }
}

// The paper gives only a share that its own lies under.
static void bound_share_under(Claim *claim) {
    bound_share(claim);
    claim->band.low = claim->paper / BOUND_FACTOR;
}

static void bound_more(Claim *claim) {
    claim->direction = (Interval){1 + TIE_MARGIN, INFINITY};
    claim->band = (Interval){1 + TIE_MARGIN, WORDED_FACTOR};
}

static void bound_consistently(Claim *claim) {
    claim->direction = (Interval){0.5, INFINITY};
    claim->band = (Interval){NEARLY_ALL, 1};
}

static const struct {
    const char *name;
    void (*bound)(Claim *claim);
    bool needs_paper;
} rules[] = {{"ratio", bound_ratio, true},
             {"share", bound_share, true},
             {"share-under", bound_share_under, true},
             {"more", bound_more, false},
             {"consistently", bound_consistently, false}};

ppn_status interval_read(Interval *interval, const Node *node, ppn_error *error) {
    double ends[2];
    TRY(node_numbers(ends, 2, node, RANGE_CLOSED(-INFINITY, INFINITY), NULL, error));
    if (ends[0] > ends[1]) return NODE_FAIL(error, node, "'%s' must be [low, high]", node->key);
    *interval = (Interval){ends[0], ends[1]};
    return PPN_OK;
}

ppn_status bands_read(Claim *claim, const Node *node, ppn_error *error) {
    const Node *band, *direction = node_find(node, "direction");
    TRY(node_require(&band, node, "band", error));
    if (band->kind == NODE_SCALAR) {
        size_t rule = 0;
        TRY(node_choice(&rule, band, NAMES_IN(rules, COUNT_OF(rules), name), error));
        if (rules[rule].needs_paper && !(claim->paper > 0))
            return NODE_FAIL(error, band, "the band '%s' needs a 'paper' above 0", band->text);
        rules[rule].bound(claim);
    } else {
        TRY(interval_read(&claim->band, band, error));
        claim->direction = (Interval){0, 0}; // empty: outside the band is not reproduced
    }
    return direction ? interval_read(&claim->direction, direction, error) : PPN_OK;
}
