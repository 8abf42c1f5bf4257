#include "harness/io/numeral.h"

#include <string.h>

#include "solvers/base/array.h"

static const char DIGITS[] = "0123456789";

typedef struct Numeral {
    char text[64]; // empty if it was too long
} Numeral;

// With a plain minus, and a plain space for each separator that can only stand between thousands.
static Numeral to_ascii(const char *text) {
    static const struct {
        const char *from;
        char to;
    } signs[] = {{"\u2212", '-'}, {"\u00a0", ' '}, {"\u202f", ' '},
                 {"\u2009", ' '}, {"\u2019", ' '}, {"'", ' '}};
    Numeral ascii = {""};
    for (size_t length = 0; *text; length++) {
        if (length + 1 == sizeof ascii.text) return (Numeral){""};
        size_t i = 0;
        while (i < COUNT_OF(signs) && strncmp(text, signs[i].from, strlen(signs[i].from)) != 0) i++;
        const bool plain = i == COUNT_OF(signs);
        ascii.text[length] = *(plain ? text : &signs[i].to);
        text += plain ? 1 : strlen(signs[i].from);
    }
    return ascii;
}

// NaN unless it is a number with this decimal mark, and with the other only between thousands.
static double read_with(const char *text, char mark) {
    Numeral numeral = to_ascii(text);
    char *const first = numeral.text + strspn(numeral.text, "+-");
    const size_t leading = strspn(first, DIGITS);
    const char other = mark == '.' ? ',' : '.';
    char *next = first + leading;
    if (leading >= 1 && leading <= 3 && *first != '0')
        for (; (*next == other || *next == ' ') && strspn(next + 1, DIGITS) == 3 &&
               !strpbrk(next, "eE");
             next += 3)
            memmove(next, next + 1, strlen(next));
    if (*next == other) return NAN;
    if (*next == mark) *next = '.';
    double value;
    return number_parse(&value, numeral.text) ? value : NAN;
}

void decimal_marks_note(DecimalMarks *marks, const char *text) {
    const bool by_point = !isnan(read_with(text, '.')), by_comma = !isnan(read_with(text, ','));
    marks->point |= by_point && !by_comma;
    marks->comma |= by_comma && !by_point;
}

bool numeral_read(double *value, const char *text, DecimalMarks marks, bool whole) {
    const double by_point = read_with(text, '.'), by_comma = read_with(text, ',');
    if (isnan(by_point) || isnan(by_comma) || by_point == by_comma)
        *value = fmax(by_point, by_comma);
    else if (!marks.comma && (marks.point || strchr(text, '.')))
        *value = by_point;
    else if (marks.comma && !marks.point)
        *value = by_comma;
    else if (whole && (by_point != floor(by_point) || by_comma != floor(by_comma)))
        *value = by_point == floor(by_point) ? by_point : by_comma;
    else
        *value = NAN;
    return !isnan(*value);
}
