// Many allocations that end together.
#ifndef PPN_INPUT_POOL_H
#define PPN_INPUT_POOL_H

#include "solvers/base/error.h"

// A zeroed one is empty.
typedef struct Pool {
    struct PoolBlock *last;
} Pool;

// Each gives NULL if there is no memory. Fresh memory is zeroed.
void *pool_allocate(Pool *pool, size_t count, size_t item_size);
void *pool_copy(Pool *pool, const void *items, size_t count, size_t item_size);
char *pool_text(Pool *pool, const char *text);
__attribute__((format(printf, 2, 3))) char *pool_format(Pool *pool, const char *format, ...);

void pool_free(Pool *pool);

// Passes a status on, and gives a PPN_OUT_OF_MEMORY its message.
static inline ppn_status explain_memory(ppn_status status, const char *path, ppn_error *error) {
    return status == PPN_OUT_OF_MEMORY ? FAIL(error, status, "%s: out of memory", path) : status;
}

#endif
