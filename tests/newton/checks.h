// Assertions on statuses and on doubles, and a loop over the SIMD paths.
#ifndef PPN_TESTS_NEWTON_CHECKS_H
#define PPN_TESTS_NEWTON_CHECKS_H

#include <math.h>

#include "ppn.h"
#include "tests/support/unit.h"

#define assert_ok(call) assert_int_equal((call), PPN_OK)

// Fails on NaN too.
#define assert_near(actual, expected, tolerance)                                                   \
    do {                                                                                           \
        const double near_actual = (actual), near_expected = (expected);                           \
        if (!(fabs(near_actual - near_expected) <= (tolerance)))                                   \
            fail_msg("%s is %.17g, not %.17g", #actual, near_actual, near_expected);               \
    } while (0)

// A CPU that has one path has all the narrower ones.
#define FOR_EACH_SIMD(simd)                                                                        \
    for (ppn_simd simd = PPN_SIMD_BASELINE; ppn_simd_supported(simd); (simd)++)

#define FOR_EACH_LINEAR(linear)                                                                    \
    for (ppn_linear linear = PPN_LINEAR_PCG; (linear) <= PPN_LINEAR_LLT; (linear)++)

#endif
