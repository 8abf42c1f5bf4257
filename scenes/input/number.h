// Numbers as text, with a decimal point under any locale.
#ifndef PPN_INPUT_NUMBER_H
#define PPN_INPUT_NUMBER_H

#include <math.h>

#include "ppn.h"

enum { NUMBER_TEXT_SIZE = 32 };

// strtod in the C locale.
double number_scan(const char *text, const char **end);
// Whether all of `text`, spaces aside, is one number. "inf", ".inf" and "nan" are numbers here.
bool number_parse(double *value, const char *text);
// Writes the shortest text that reads back as `value`, and returns it.
const char *number_format(char text[NUMBER_TEXT_SIZE], double value);

// No range holds NaN, and only one that is closed at infinity holds that.
typedef struct Range {
    double min, max;
    bool open_min, open_max;
    bool whole;
} Range;

#define RANGE_FINITE ((Range){-INFINITY, INFINITY, true, true, false})
#define RANGE_POSITIVE ((Range){0, INFINITY, true, true, false})
#define RANGE_NOT_NEGATIVE ((Range){0, INFINITY, false, true, false})
#define RANGE_OPEN(min, max) ((Range){(min), (max), true, true, false})
#define RANGE_CLOSED(min, max) ((Range){(min), (max), false, false, false})
#define RANGE_WHOLE(min, max) ((Range){(min), (max), false, false, true})

// The message reads "NAME must be above 0 and below 0.5, but is 0.5".
ppn_status range_check(Range range, const char *name, double value, ppn_error *error);

#endif
