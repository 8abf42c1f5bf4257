// Numbers as spreadsheets show them in any locale: 0,49 and 1.234,5 and 1 234,5 and −3.
#ifndef PPN_IO_NUMERAL_H
#define PPN_IO_NUMERAL_H

#include "scenes/support/number.h"

// Which decimal marks a file's numbers prove it to use. 0,49 proves one, but 1,234 does not.
typedef struct DecimalMarks {
    bool point, comma;
} DecimalMarks;

void decimal_marks_note(DecimalMarks *marks, const char *text);

// False if `text` is no number, or if the marks leave open whether 1,234 is above a thousand.
// Knowing that the number is `whole` may settle that.
bool numeral_read(double *value, const char *text, DecimalMarks marks, bool whole);

#endif
