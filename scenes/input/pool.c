#include "scenes/input/pool.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

struct PoolBlock {
    struct PoolBlock *previous;
    max_align_t content[];
};

void *pool_allocate(Pool *pool, size_t count, size_t item_size) {
    if (count > SIZE_MAX / 2 / item_size) return NULL;
    struct PoolBlock *block = calloc(1, sizeof *block + count * item_size);
    if (!block) return NULL;
    block->previous = pool->last;
    pool->last = block;
    return block->content;
}

void *pool_copy(Pool *pool, const void *items, size_t count, size_t item_size) {
    void *copy = pool_allocate(pool, count, item_size);
    if (copy && count) memcpy(copy, items, count * item_size);
    return copy;
}

char *pool_text(Pool *pool, const char *text) {
    return pool_copy(pool, text, strlen(text) + 1, 1);
}

char *pool_format(Pool *pool, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, arguments);
    char *text = length < 0 ? NULL : pool_allocate(pool, (size_t)length + 1, 1);
    if (text) vsnprintf(text, (size_t)length + 1, format, again);
    va_end(again);
    va_end(arguments);
    return text;
}

void pool_free(Pool *pool) {
    for (struct PoolBlock *block = pool->last, *previous; block; block = previous) {
        previous = block->previous;
        free(block);
    }
    pool->last = NULL;
}
