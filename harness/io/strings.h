// A list that owns its strings.
#ifndef PPN_IO_STRINGS_H
#define PPN_IO_STRINGS_H

#include <string.h>

#include "harness/io/memory.h"
#include "scenes/support/names.h"
#include "solvers/base/error.h"

// A NULL follows the last item, so `items` can serve as an argv.
typedef ARRAY(char *) Strings;

__attribute__((format(printf, 2, 3))) void strings_add(Strings *strings, const char *format, ...);
bool strings_add_new(Strings *strings, const char *text); // false if it is there already
void strings_add_all(Strings *strings, Names names);
ptrdiff_t strings_find(const Strings *strings, const char *text);    // in this case; else −1
bool strings_include(const Strings *strings, const Strings *others); // every one of the others
int strings_order(const void *a, const void *b);                     // for qsort
void strings_free(Strings *strings);

static inline Names strings_view(const Strings *strings) {
    return NAMES((const char *const *)strings->items, strings->count);
}

// Cuts the spaces and tabs off both ends, in place.
char *string_trim(char *text);
char *shell_word(const char *text); // quoted if it must be; free it

#endif
