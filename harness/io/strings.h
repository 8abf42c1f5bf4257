// A list that owns its strings.
#ifndef PPN_IO_STRINGS_H
#define PPN_IO_STRINGS_H

#include <string.h>

#include "scenes/support/names.h"
#include "solvers/base/array.h"
#include "solvers/base/error.h"

#define OUT_OF_MEMORY(error) FAIL((error), (ppn_status)PPN_OUT_OF_MEMORY, "out of memory")

// A zeroed one is empty. A NULL follows the last item, so `items` can serve as an argv.
typedef ARRAY(char *) Strings;

__attribute__((format(printf, 3, 4))) ppn_status strings_add(Strings *strings, ppn_error *error,
                                                             const char *format, ...);
ppn_status strings_add_all(Strings *strings, Names names, ppn_error *error);
ptrdiff_t strings_find(const Strings *strings, const char *text);    // in this case; else −1
bool strings_include(const Strings *strings, const Strings *others); // every one of the others
int strings_order(const void *a, const void *b);                     // for qsort
void strings_free(Strings *strings);

static inline Names strings_view(const Strings *strings) {
    return NAMES((const char *const *)strings->items, strings->count);
}

// Cuts the spaces and tabs off both ends, in place.
char *string_trim(char *text);
// Adds as much as fits to the text in `buffer`.
__attribute__((format(printf, 3, 4))) void string_append(char *buffer, size_t size,
                                                         const char *format, ...);

#endif
