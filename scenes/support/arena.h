// Many allocations that end together.
#ifndef PPN_SUPPORT_ARENA_H
#define PPN_SUPPORT_ARENA_H

#include "solvers/base/error.h"

typedef struct Arena {
    struct ArenaBlock *last;
} Arena;

// Each gives NULL if there is no memory. Fresh memory is zeroed.
void *arena_allocate(Arena *arena, size_t count, size_t item_size);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t item_size);
char *arena_text(Arena *arena, const char *text);
__attribute__((format(printf, 2, 3))) char *arena_format(Arena *arena, const char *format, ...);

void arena_free(Arena *arena);

// Passes a status on, and gives a PPN_OUT_OF_MEMORY its message.
static inline ppn_status explain_memory(ppn_status status, const char *path, ppn_error *error) {
    return status == PPN_OUT_OF_MEMORY ? FAIL(error, status, "%s: out of memory", path) : status;
}

#endif
