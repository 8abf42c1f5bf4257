#include "scenes/support/number.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "scenes/support/names.h"
#include "solvers/parts/key.h"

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

static bool parse_yaml_word(double *value, const char *text) {
    if (names_find(NAMES_OF(".inf", "+.inf", "-.inf", ".nan"), text) < 0) return false;
    *value = names_equal(text, ".nan") ? NAN : text[0] == '-' ? -INFINITY : INFINITY;
    return true;
}

bool number_parse(double *value, const char *text) {
    const char *end = NULL;
    const double scanned = number_scan(text, &end);
    if (end == text) return parse_yaml_word(value, text);
    if (*end && end[strspn(end, " \t\r\n")] != '\0') return false;
    *value = scanned;
    return true;
}

Text number_text(double value) {
    const locale_t previous = enter_c_locale();
    Text text;
    for (int digits = 15; digits <= 17; digits++) {
        text = text_of("%.*g", digits, isnan(value) ? NAN : value + 0.0);
        if (strtod(text.text, NULL) == value) break;
    }
    leave_c_locale(previous);
    return text;
}

double number_round(double value, int digits) {
    return strtod(text_of("%.*g", digits, value).text, NULL) + 0.0;
}

ppn_status range_check(NumberRange range, const char *name, double value, ppn_error *error) {
    const ppn_key key = {name,
                         .type = range.whole ? PPN_KEY_INTEGER : PPN_KEY_NUMBER,
                         .open_min = range.open_min,
                         .open_max = range.open_max,
                         .min = range.min,
                         .max = range.max};
    return key_check_value(&key, value, error);
}
