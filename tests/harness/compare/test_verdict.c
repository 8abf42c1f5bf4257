// The verdicts of `ppn compare`, on made-up runs whose truth is known.
#include <math.h>

#include "harness/compare/verdict.h"
#include "harness/statistics/uncertain.h"
#include "solvers/base/array.h"
#include "solvers/base/random.h"
#include "tests/common/unit.h"

enum { TRIALS = 4000, MOST_SEEDS = 80 };

static Estimate ratio_of(const double *own, const double *reference, size_t seeds) {
    double ratios[MOST_SEEDS];
    for (size_t i = 0; i < seeds; i++) ratios[i] = own[i] / reference[i];
    Uncertain mean;
    uncertain_over_seeds(&mean, ratios, seeds);
    return uncertain_finish(&mean);
}

// From SciPy 1.18: exp(ttest_rel(log(own), log(reference)).confidence_interval()).
static void intervals_are_those_of_a_paired_t_test(void **unused) {
    (void)unused;
    static const struct {
        size_t seeds;
        double own[8], reference[8];
        Estimate ratio;
    } known[] = {
        {2, {0.5, 0.9}, {0.4, 0.6}, {1.36930639, 0.42998576, 4.36060951}},
        {5,
         {1301, 1288, 1420, 1197, 1350},
         {1650, 1702, 1598, 1611, 1795},
         {0.78405374, 0.71571045, 0.85892314}},
        {8,
         {10, 12, 9, 14, 11, 10, 13, 8},
         {10, 11, 10, 12, 12, 9, 12, 9},
         {1.01465768, 0.92806752, 1.10932684}},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const Estimate ratio = ratio_of(known[i].own, known[i].reference, known[i].seeds);
        assert_true(fabs(ratio.value - known[i].ratio.value) < 1e-7);
        assert_true(fabs(ratio.low - known[i].ratio.low) < 1e-7);
        assert_true(fabs(ratio.high - known[i].ratio.high) < 1e-7);
    }
}

static void the_interval_decides(void **unused) {
    (void)unused;
    assert_int_equal(ratio_verdict((Estimate){1, 1, 1}), RATIO_TIE);
    assert_int_equal(ratio_verdict((Estimate){1.03, 1.02, 1.05}), RATIO_TIE);
    assert_int_equal(ratio_verdict((Estimate){1.03, 1.01, 1.06}), RATIO_WORSE);
    assert_int_equal(ratio_verdict((Estimate){0.97, 0.94, 0.99}), RATIO_BETTER);
    assert_int_equal(ratio_verdict((Estimate){0.97, 0.94, 1}), RATIO_INCONCLUSIVE);
    assert_int_equal(ratio_verdict((Estimate){0.1, NAN, NAN}), RATIO_INCONCLUSIVE);
    assert_int_equal(ratio_seeds_needed((Estimate){0.1, NAN, NAN}, 1), 0);
}

// Box and Muller's.
static double normal(uint64_t *random) {
    const double radius = sqrt(-2 * log((1 - random_signed(random)) / 2));
    return radius * cos(M_PI * random_signed(random));
}

typedef struct World {
    double truth; // the ratio
    double noise; // of one seed's log ratio
    double burst; // the chance that a run takes twice as long
} World;

static Estimate simulate(World world, size_t seeds, uint64_t *random) {
    double costs[2][MOST_SEEDS];
    for (size_t seed = 0; seed < seeds; seed++) {
        const double shared = exp(normal(random)); // which only pairing by seed removes
        for (size_t solver = 0; solver < 2; solver++)
            costs[solver][seed] = shared * (solver ? world.truth : 1) *
                                  exp(world.noise * M_SQRT1_2 * normal(random)) *
                                  ((random_signed(random) + 1) / 2 < world.burst ? 2 : 1);
    }
    return ratio_of(costs[1], costs[0], seeds);
}

typedef struct Rates {
    double of[RATIO_INCONCLUSIVE + 1];
    double width; // the mean of log(high / low)
} Rates;

static Rates rates_in(World world, size_t seeds) {
    uint64_t random = seeds;
    Rates rates = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        const Estimate ratio = simulate(world, seeds, &random);
        rates.of[ratio_verdict(ratio)] += 1.0 / TRIALS;
        rates.width += log(ratio.high / ratio.low) / TRIALS;
    }
    return rates;
}

static void equal_solvers_are_called_apart_one_time_in_twenty(void **unused) {
    (void)unused;
    const size_t seeds[] = {2, 3, 5, 20};
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        const Rates calm = rates_in((World){1, 0.3, 0}, seeds[i]);
        assert_true(fabs(calm.of[RATIO_BETTER] - 0.025) < 0.01);
        assert_true(fabs(calm.of[RATIO_WORSE] - 0.025) < 0.01);
        const Rates loaded = rates_in((World){1, 0.05, 0.3}, seeds[i]);
        assert_true(loaded.of[RATIO_BETTER] + loaded.of[RATIO_WORSE] < 0.1);
    }
}

// The powers are SciPy's, from the noncentral t distribution.
static void a_slower_solver_is_caught_as_often_as_theory_says(void **unused) {
    (void)unused;
    static const struct {
        double noise;
        size_t seeds;
        double power;
    } known[] = {{0.05, 5, 0.994}, {0.08, 5, 0.827}, {0.2, 5, 0.227}, {0.2, 20, 0.842}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const Rates rates = rates_in((World){1.15, known[i].noise, 0}, known[i].seeds);
        assert_true(fabs(rates.of[RATIO_WORSE] - known[i].power) < 0.025);
        assert_true(rates.of[RATIO_BETTER] + rates.of[RATIO_TIE] < 0.005);
    }
}

static void more_seeds_narrow_the_interval_until_equal_solvers_tie(void **unused) {
    (void)unused;
    Rates fewer = {.width = INFINITY};
    for (size_t seeds = 5; seeds <= MOST_SEEDS; seeds *= 4) {
        const Rates rates = rates_in((World){1, 0.1, 0}, seeds);
        assert_true(rates.width < fewer.width / 2);
        assert_true(rates.of[RATIO_TIE] > fewer.of[RATIO_TIE]);
        fewer = rates;
    }
    assert_true(fewer.of[RATIO_TIE] > 0.95);
}

// With a spread of 0.2, t · 0.2 / √n first falls below log 1.15 at n = 11, and below log 1.05
// at 67. The search may go an eighth further.
static void the_seeds_needed_follow_from_the_spread(void **unused) {
    (void)unused;
    const double reach = exp(2.7764 * 0.2 / sqrt(5));
    assert_in_range(ratio_seeds_needed((Estimate){1.15, 1.15 / reach, 1.15 * reach}, 5), 11, 12);
    assert_in_range(ratio_seeds_needed((Estimate){1, 1 / reach, reach}, 5), 67, 75);
    assert_int_equal(ratio_seeds_needed((Estimate){1, 0.1, 10}, 5), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_are_those_of_a_paired_t_test),
        cmocka_unit_test(the_interval_decides),
        cmocka_unit_test(equal_solvers_are_called_apart_one_time_in_twenty),
        cmocka_unit_test(a_slower_solver_is_caught_as_often_as_theory_says),
        cmocka_unit_test(more_seeds_narrow_the_interval_until_equal_solvers_tie),
        cmocka_unit_test(the_seeds_needed_follow_from_the_spread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
