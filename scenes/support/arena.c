#include "scenes/support/arena.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

struct ArenaBlock {
    struct ArenaBlock *previous;
    max_align_t content[];
};

void *arena_allocate(Arena *arena, size_t count, size_t item_size) {
    if (count > SIZE_MAX / 2 / item_size) return NULL;
    struct ArenaBlock *block = calloc(1, sizeof *block + count * item_size);
    if (!block) return NULL;
    block->previous = arena->last;
    arena->last = block;
    return block->content;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t item_size) {
    void *copy = arena_allocate(arena, count, item_size);
    if (copy && count) memcpy(copy, items, count * item_size);
    return copy;
}

char *arena_text(Arena *arena, const char *text) {
    return arena_copy(arena, text, strlen(text) + 1, 1);
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, arguments);
    char *text = length < 0 ? NULL : arena_allocate(arena, (size_t)length + 1, 1);
    if (text) vsnprintf(text, (size_t)length + 1, format, again);
    va_end(again);
    va_end(arguments);
    return text;
}

void arena_free(Arena *arena) {
    for (struct ArenaBlock *block = arena->last, *previous; block; block = previous) {
        previous = block->previous;
        free(block);
    }
    arena->last = NULL;
}
