// What the tables of the four kinds of part have in common.
#ifndef PPN_PARTS_PART_H
#define PPN_PARTS_PART_H

#include "solvers/parts/key.h"

typedef enum PartKind {
    PART_STRATEGY,
    PART_LINEAR_SOLVER,
    PART_PRECONDITIONER,
    PART_LINE_SEARCH,
    PART_KINDS,
} PartKind;

const char *part_noun(PartKind kind); // "linear solver"
// The key of a solver spec that chooses a part of this kind. A strategy's name stands alone: "".
const char *part_choosing_key(PartKind kind);

typedef struct Part {
    PartKind kind;
    const void *table; // NULL for none
    uint32_t version;
    const char *name, *summary;
    size_t state_size;
    const ppn_key *keys;
    int32_t key_count;
    void (*release)(void *state);
    ppn_memory memory;
} Part;

// Reads no member that came after the table's own version, or after `header_version`: a program may
// hold its own, shorter copy of a built-in table.
Part part_from_header(PartKind kind, const void *table, uint32_t header_version);

static inline Part part_of(PartKind kind, const void *table) {
    return part_from_header(kind, table, PPN_PART_VERSION);
}

// Refuses an unknown version, a missing operation and a faulty key.
ppn_status part_check(Part part, ppn_error *error);

const ppn_key *part_key(Part part, const char *name); // in any case; NULL if it has none

#endif
