// A binary heap of indices, the one of the greatest key first. Keys can be raised.
#ifndef PPN_LINALG_HEAP_H
#define PPN_LINALG_HEAP_H

#include "solvers/base/array.h"
#include "solvers/base/error.h"

typedef struct HeapEntry {
    int32_t index, key;
} HeapEntry;

// A zeroed one is empty.
typedef struct Heap {
    int32_t count;
    ARRAY(HeapEntry) entries;
    IndexArray places; // of each index that is among the entries
} Heap;

// Makes room for the indices below `end`.
static inline ppn_status heap_reserve(Heap *heap, int32_t end) {
    TRY(ARRAY_RESIZE(&heap->entries, end));
    return ARRAY_RESIZE(&heap->places, end);
}

static inline void heap_free(Heap *heap) {
    free(heap->entries.items);
    free(heap->places.items);
}

static inline void heap_clear(Heap *heap) {
    heap->count = 0;
}

static inline void heap_put(Heap *heap, int32_t place, HeapEntry entry) {
    heap->entries.items[place] = entry;
    heap->places.items[entry.index] = place;
}

// Puts an entry in a vacant place, or as far above it as its key asks.
static inline void heap_lift(Heap *heap, int32_t place, HeapEntry entry) {
    const HeapEntry *const entries = heap->entries.items;
    for (; place > 0 && entries[(place - 1) / 2].key < entry.key; place = (place - 1) / 2)
        heap_put(heap, place, entries[(place - 1) / 2]);
    heap_put(heap, place, entry);
}

static inline void heap_push(Heap *heap, int32_t index, int32_t key) {
    heap_lift(heap, heap->count++, (HeapEntry){index, key});
}

static inline void heap_raise(Heap *heap, int32_t index, int32_t rise) {
    const int32_t place = heap->places.items[index];
    heap_lift(heap, place, (HeapEntry){index, heap->entries.items[place].key + rise});
}

// The vacancy sinks to the bottom, where the last entry takes it.
static inline int32_t heap_pop(Heap *heap) {
    const HeapEntry *const entries = heap->entries.items;
    const HeapEntry top = entries[0], last = entries[--heap->count];
    int32_t place = 0;
    for (int32_t child = 1; child < heap->count; place = child, child = 2 * child + 1) {
        child += child + 1 < heap->count && entries[child + 1].key > entries[child].key;
        heap_put(heap, place, entries[child]);
    }
    heap_lift(heap, place, last);
    return top.index;
}

#endif
