// Looking up what users type, in any case, and suggesting what they may have meant.
#ifndef PPN_SUPPORT_NAMES_H
#define PPN_SUPPORT_NAMES_H

#include "ppn.h"
#include "scenes/support/format.h"

// A view of `count` strings that lie `stride` bytes apart.
typedef struct Names {
    const char *const *first;
    size_t count;
    size_t stride;
} Names;

// Of an array of strings, of one member of each struct in an array, and of literals.
#define NAMES(strings, count) ((Names){(strings), (count), sizeof(const char *)})
#define NAMES_IN(structs, count, member)                                                           \
    ((Names){(count) ? (const char *const *)&(structs)->member : NULL, (count), sizeof *(structs)})
#define NAMES_OF(...)                                                                              \
    NAMES(((const char *const[]){__VA_ARGS__}),                                                    \
          sizeof((const char *const[]){__VA_ARGS__}) / sizeof(const char *))

bool names_equal(const char *a, const char *b); // in any case

const char *names_at(Names names, size_t index);
ptrdiff_t names_find(Names names, const char *name);      // −1 if it is not there
const char *names_nearest(Names names, const char *name); // NULL only if there are no names

// What follows an unknown name in a message: "; did you mean 'y'? (known: ...)", or only the list
// if no name is near. `prefix` stands before each, as "--" does before an option.
Text names_hint(Names names, const char *prefix, const char *name);

// The message reads "unknown WHAT 'x'", and the hint. `index` may be NULL.
ppn_status names_lookup(size_t *index, Names names, const char *what, const char *name,
                        ppn_error *error);

#endif
