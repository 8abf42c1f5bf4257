// The program ends when its own memory runs out: what it has written survives any sudden end. The
// large allocations are the library's, which reports them.
#ifndef PPN_IO_MEMORY_H
#define PPN_IO_MEMORY_H

#include "solvers/base/array.h"

_Noreturn void out_of_memory(void);

// For a pointer that is NULL, or a status that is not PPN_OK, only for lack of memory.
static inline void *allocated(void *pointer) {
    if (!pointer) out_of_memory();
    return pointer;
}

static inline void must(ppn_status status) {
    if (status != PPN_OK) out_of_memory();
}

#define PUSH(array, ...) must(ARRAY_PUSH(array, __VA_ARGS__))
#define RESIZE(array, size) must(ARRAY_RESIZE(array, size))

#endif
