#include "scenes/support/names.h"

#include <string.h>

#include "solvers/base/error.h"

enum { COMPARED_LENGTH = 48, LISTED_LENGTH = 400 };

static int folded(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : (unsigned char)letter;
}

int names_compare(const char *a, const char *b) {
    while (*a && folded(*a) == folded(*b)) a++, b++;
    return folded(*a) - folded(*b);
}

bool names_equal(const char *a, const char *b) {
    return names_compare(a, b) == 0;
}

const char *names_at(Names names, size_t index) {
    return *(const char *const *)((const char *)names.first + index * names.stride);
}

ptrdiff_t names_find(Names names, const char *name) {
    for (size_t i = 0; i < names.count; i++)
        if (names_equal(names_at(names, i), name)) return (ptrdiff_t)i;
    return -1;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// Edits that turn one name into the other, with a swap of neighbours as one edit.
static size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, COMPARED_LENGTH), columns = strnlen(b, COMPARED_LENGTH);
    size_t edits[COMPARED_LENGTH + 1][COMPARED_LENGTH + 1] = {{0}};
    for (size_t i = 0; i <= COMPARED_LENGTH; i++) edits[i][0] = edits[0][i] = i;
    for (size_t i = 1; i <= rows; i++)
        for (size_t j = 1; j <= columns; j++) {
            edits[i][j] = least(least(edits[i - 1][j], edits[i][j - 1]) + 1,
                                edits[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1])));
            if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) &&
                folded(a[i - 2]) == folded(b[j - 1]))
                edits[i][j] = least(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    return edits[rows][columns];
}

// A name that holds the other, as "tolerance" holds "tol", is nearer than any two edits away.
static size_t remoteness(const char *a, const char *b) {
    const size_t doubled = 2 * edit_distance(a, b);
    const bool nested = least(strlen(a), strlen(b)) >= 3 && (strstr(a, b) || strstr(b, a));
    return nested ? least(doubled, 3) : doubled;
}

const char *names_nearest(Names names, const char *name) {
    const char *nearest = NULL;
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < names.count; i++) {
        const size_t distance = remoteness(names_at(names, i), name);
        if (distance < best) nearest = names_at(names, i), best = distance;
    }
    return nearest;
}

ppn_status names_lookup(size_t *index, Names names, const char *what, const char *name,
                        ppn_error *error) {
    const ptrdiff_t found = names_find(names, name);
    if (found >= 0 && index) *index = (size_t)found;
    if (found >= 0) return PPN_OK;
    if (names.count == 0) return FAIL(error, PPN_INVALID, "unknown %s '%.200s'", what, name);

    char known[LISTED_LENGTH + 80] = "";
    for (size_t i = 0, used = 0; i < names.count && used < LISTED_LENGTH; i++) {
        used += (size_t)snprintf(known + used, sizeof known - used, "%s%.64s", i ? ", " : "",
                                 names_at(names, i));
        if (used >= LISTED_LENGTH && i + 1 < names.count)
            snprintf(known + used, sizeof known - used, ", ...");
    }
    return FAIL(error, PPN_INVALID, "unknown %s '%.200s'; did you mean '%s'? (known: %s)", what,
                name, names_nearest(names, name), known);
}
