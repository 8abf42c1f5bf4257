// Numbers as text, with a decimal point under any locale.
#ifndef PPN_SUPPORT_NUMBER_H
#define PPN_SUPPORT_NUMBER_H

#include <math.h>

#include "ppn.h"
#include "scenes/support/format.h"

// strtod in the C locale.
double number_scan(const char *text, const char **end);
// Whether all of `text`, spaces aside, is one number. "inf", ".inf" and "nan" are numbers here.
bool number_parse(double *value, const char *text);
// The shortest text that reads back as `value`.
Text number_text(double value);
double number_round(double value, int digits); // to so many significant ones; never −0

// No range holds NaN, and only one that is closed at infinity holds that.
typedef struct NumberRange {
    double min, max;
    bool open_min, open_max;
    bool whole;
} NumberRange;

#define RANGE_FINITE ((NumberRange){-INFINITY, INFINITY, true, true, false})
#define RANGE_POSITIVE ((NumberRange){0, INFINITY, true, true, false})
#define RANGE_NOT_NEGATIVE ((NumberRange){0, INFINITY, false, true, false})
#define RANGE_OPEN(min, max) ((NumberRange){(min), (max), true, true, false})
#define RANGE_CLOSED(min, max) ((NumberRange){(min), (max), false, false, false})
#define RANGE_UP_TO(max) ((NumberRange){0, (max), true, false, false})
#define RANGE_WHOLE(min, max) ((NumberRange){(min), (max), false, false, true})

static inline NumberRange range_of(const ppn_key *key) {
    return (NumberRange){key->min, key->max, key->open_min, key->open_max,
                         key->type == PPN_KEY_INTEGER};
}

// The message reads "NAME must be above 0 and below 0.5, but is 0.5".
ppn_status range_check(NumberRange range, const char *name, double value, ppn_error *error);

#endif
