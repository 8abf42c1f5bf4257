// cmocka, with assertions about statuses and messages.
#ifndef PPN_TESTS_COMMON_CHECKS_H
#define PPN_TESTS_COMMON_CHECKS_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "ppn.h"
#include "tests/common/unit.h"

static inline void assert_ok(ppn_status status, const ppn_error *error) {
    if (status == PPN_OK) return;
    fail_msg("%s", error ? error->message : "not PPN_OK");
    abort(); // not reached; tells the analyzer so
}

static inline void assert_refused(ppn_status status, const ppn_error *error, const char *saying) {
    if (status != PPN_INVALID) fail_msg("status %d, where '%s' was due", status, saying);
    assert_contains(error->message, saying);
}

#define assert_within(value, expected, tolerance)                                                  \
    do {                                                                                           \
        const double actual = (value);                                                             \
        if (!(fabs(actual - (expected)) <= (tolerance)))                                           \
            fail_msg("%s is %.12g, not %.12g", #value, actual, (double)(expected));                \
    } while (0)

#endif
