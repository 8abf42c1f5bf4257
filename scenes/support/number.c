#include "scenes/support/number.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "scenes/support/names.h"
#include "solvers/base/error.h"

// Switches this thread to the C locale, which the C library keeps ready without allocating.
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous) {
    const locale_t c_locale = uselocale(previous);
    if (c_locale != LC_GLOBAL_LOCALE) freelocale(c_locale);
}

double number_scan(const char *text, const char **end) {
    const locale_t previous = enter_c_locale();
    char *stop = NULL;
    const double value = strtod(text, &stop);
    leave_c_locale(previous);
    *end = stop;
    return value;
}

bool number_parse(double *value, const char *text) {
    if (names_find(NAMES_OF(".inf", "+.inf", "-.inf", ".nan"), text) >= 0) {
        *value = names_equal(text, ".nan") ? NAN : text[0] == '-' ? -INFINITY : INFINITY;
        return true;
    }
    const char *end = NULL;
    const double scanned = number_scan(text, &end);
    if (end == text || end[strspn(end, " \t\r\n")] != '\0') return false;
    *value = scanned;
    return true;
}

const char *number_format(char text[NUMBER_TEXT_SIZE], double value) {
    const locale_t previous = enter_c_locale();
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, NUMBER_TEXT_SIZE, "%.*g", digits, isnan(value) ? NAN : value + 0.0);
        if (strtod(text, NULL) == value) break;
    }
    leave_c_locale(previous);
    return text;
}

ppn_status range_check(NumberRange range, const char *name, double value, ppn_error *error) {
    const bool above = range.open_min ? value > range.min : value >= range.min;
    const bool below = range.open_max ? value < range.max : value <= range.max;
    if (above && below && (!range.whole || value == floor(value))) return PPN_OK;

    char number[NUMBER_TEXT_SIZE], lower[64] = "", upper[64] = "";
    if (isfinite(range.min))
        snprintf(lower, sizeof lower, "%s %s", range.open_min ? "above" : "at least",
                 number_format(number, range.min));
    if (isfinite(range.max))
        snprintf(upper, sizeof upper, "%s%s %s", *lower ? " and " : "",
                 range.open_max ? "below" : "at most", number_format(number, range.max));
    const bool bounded = *lower || *upper;
    const char *kind = range.whole                ? "a whole number"
                       : isinf(value) || !bounded ? "a finite number"
                                                  : "";
    return FAIL(error, PPN_INVALID, "%s must be %s%s%s%s, but is %s", name, kind,
                *kind && bounded ? ", " : "", lower, upper, number_format(number, value));
}
