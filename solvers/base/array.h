// Growable arrays. They keep their memory when they shrink, so a warm loop allocates nothing.
#ifndef PPN_BASE_ARRAY_H
#define PPN_BASE_ARRAY_H

#include <stdlib.h>
#include <string.h>

#include "ppn.h"

// A zeroed one is empty. Its items start on a cache line; release them with free().
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef ARRAY(int32_t) IndexArray;

// Both give PPN_OK or PPN_OUT_OF_MEMORY, and keep the items that were there. Memory that an array
// has not used before is zeroed.
#define ARRAY_RESIZE(array, size)                                                                  \
    array_resize(&(array)->items, &(array)->count, &(array)->capacity, (size_t)(size),             \
                 sizeof *(array)->items)
#define ARRAY_PUSH(array, ...)                                                                     \
    ((array)->count < (array)->capacity                                                            \
         ? ((array)->items[(array)->count] = (__VA_ARGS__), (array)->count++, PPN_OK)              \
     : ARRAY_RESIZE(array, (array)->count + 1) == PPN_OK                                           \
         ? ((array)->items[(array)->count - 1] = (__VA_ARGS__), PPN_OK)                            \
         : PPN_OUT_OF_MEMORY)

// For a large array whose items are written anew: it grows by less, and without a copy.
#define ARRAY_RENEW(array, size)                                                                   \
    array_renew(&(array)->items, &(array)->count, &(array)->capacity, (size_t)(size),              \
                sizeof *(array)->items)

// Before a local variable's type: `release` gets its address on every way out of the block.
#define SCOPED(release) __attribute__((cleanup(release)))

// Frees what a pointer points to, or the items of an ARRAY, given its address.
static inline void pointer_free(const void *address) {
    void *pointer;
    memcpy(&pointer, address, sizeof pointer);
    free(pointer);
}

// calloc, also of no items. Out of line, since clang's analyzer runs no cleanup and sees a leak.
void *scoped_zeros(size_t count, size_t size);

#define COUNT_OF(fixed_array) (sizeof(fixed_array) / sizeof *(fixed_array))

ppn_status array_resize(void *items_pointer, size_t *count, size_t *capacity, size_t size,
                        size_t item_size);
ppn_status array_renew(void *items_pointer, size_t *count, size_t *capacity, size_t size,
                       size_t item_size);

#endif
