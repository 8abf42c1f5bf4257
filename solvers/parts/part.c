#include "solvers/parts/part.h"

#include <strings.h>

#include "solvers/base/error.h"

static const struct {
    const char *noun, *choosing_key;
    uint32_t first_version;
} KINDS[PART_KINDS] = {
    [PART_STRATEGY] = {"strategy", "", 1},
    [PART_LINEAR_SOLVER] = {"linear solver", "linear", 2},
    [PART_PRECONDITIONER] = {"preconditioner", "preconditioner", 2},
    [PART_LINE_SEARCH] = {"line search", "line_search", 2},
};

const char *part_noun(PartKind kind) {
    return KINDS[kind].noun;
}

const char *part_choosing_key(PartKind kind) {
    return KINDS[kind].choosing_key;
}

static bool version_is_known(Part part) {
    return part.version >= KINDS[part.kind].first_version && part.version <= PPN_PART_VERSION;
}

#define READ_TABLE(part, Type, header_version)                                                     \
    do {                                                                                           \
        const Type *const own = (part).table;                                                      \
        (part).name = own->name;                                                                   \
        (part).summary = own->summary;                                                             \
        (part).state_size = own->state_size;                                                       \
        (part).keys = own->keys;                                                                   \
        (part).key_count = own->key_count;                                                         \
        (part).release = own->release;                                                             \
        if ((part).version >= 3 && (header_version) >= 3) (part).memory = own->memory;             \
    } while (0)

static void read_strategy(Part *part, uint32_t header_version) {
    const ppn_strategy *const strategy = part->table;
    part->name = strategy->name;
    part->summary = strategy->summary;
    part->state_size = strategy->state_size;
    if (part->version < 2 || header_version < 2) return;
    part->keys = strategy->keys;
    part->key_count = strategy->key_count;
}

Part part_from_header(PartKind kind, const void *table, uint32_t header_version) {
    Part part = {kind, table, .version = table ? *(const uint32_t *)table : 0};
    if (!table || !version_is_known(part)) return part;
    switch (kind) {
    case PART_LINEAR_SOLVER: READ_TABLE(part, ppn_linear_solver, header_version); break;
    case PART_PRECONDITIONER: READ_TABLE(part, ppn_preconditioner, header_version); break;
    case PART_LINE_SEARCH: READ_TABLE(part, ppn_line_search, header_version); break;
    default: read_strategy(&part, header_version);
    }
    if (!part.name) part.name = ""; // a library program need not name its own parts
    return part;
}

const ppn_key *part_key(Part part, const char *name) {
    for (int32_t i = 0; i < part.key_count; i++)
        if (strcasecmp(part.keys[i].name, name) == 0) return &part.keys[i];
    return NULL;
}

static const char *missing_operation(Part part) {
    const ppn_linear_solver *const solver = part.table;
    const ppn_preconditioner *const preconditioner = part.table;
    const ppn_line_search *const search = part.table;
    switch (part.kind) {
    case PART_LINEAR_SOLVER: return solver->solve ? NULL : "solve";
    case PART_PRECONDITIONER:
        return preconditioner->apply || preconditioner->update ? NULL : "apply";
    case PART_LINE_SEARCH: return search->search ? NULL : "search";
    default: return NULL;
    }
}

static ppn_status check_members(Part part, ppn_error *error) {
    const char *const missing = missing_operation(part);
    if (missing) return FAIL(error, PPN_INVALID, "it has no '%s' function", missing);
    if (!part.memory.save != !part.memory.restore)
        return FAIL(error, PPN_INVALID, "its memory needs both 'save' and 'restore', or neither");
    if (part.key_count < 0 || part.key_count > PPN_MAX_KEYS || !part.keys != !part.key_count)
        return FAIL(error, PPN_INVALID,
                    "keys and key_count must be set together, to at most %d keys", PPN_MAX_KEYS);
    for (int32_t i = 0; i < part.key_count; i++) {
        const ppn_key *const key = &part.keys[i];
        TRY(key_check(key, error));
        if (part_key(part, key->name) != key)
            return FAIL(error, PPN_INVALID, "it declares the key '%s' twice", key->name);
        for (PartKind kind = 0; kind < PART_KINDS; kind++)
            if (strcasecmp(key->name, part_choosing_key(kind)) == 0)
                return FAIL(error, PPN_INVALID, "the key '%s' is taken: it chooses the %s",
                            key->name, part_noun(kind));
    }
    return PPN_OK;
}

ppn_status part_check(Part part, ppn_error *error) {
    if (!part.table) return FAIL(error, PPN_INVALID, "no %s is set", part_noun(part.kind));
    if (!version_is_known(part))
        return FAIL(error, PPN_INVALID,
                    "the %s has interface version %u, and this ppn knows up to %d; set its version "
                    "to the PPN_PART_VERSION of this ppn.h",
                    part_noun(part.kind), part.version, PPN_PART_VERSION);
    ppn_error cause;
    if (check_members(part, &cause) == PPN_OK) return PPN_OK;
    return FAIL(error, PPN_INVALID, "the %s '%s': %s", part_noun(part.kind), part.name,
                cause.message);
}
