#include "solvers/base/array.h"

#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

// Scattered reads of a large array would otherwise wait for the page tables more than for the data.
static void ask_for_huge_pages(char *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t lead = (HUGE_PAGE - (uintptr_t)memory % HUGE_PAGE) % HUGE_PAGE;
    if (bytes >= lead + HUGE_PAGE)
        madvise(memory + lead, (bytes - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
}

ppn_status array_resize(void *items_pointer, size_t *count, size_t *capacity, size_t size,
                        size_t item_size) {
    if (size > *capacity || *capacity == 0) {
        const size_t grown = *capacity + *capacity / 2 + 4;
        const size_t wanted = size > grown ? size : grown;
        if (wanted > SIZE_MAX / 2 / item_size) return PPN_OUT_OF_MEMORY;
        // Vector loads may read a little past the last item.
        const size_t bytes = (wanted * item_size / CACHE_LINE + 2) * CACHE_LINE;
        char *fresh = aligned_alloc(CACHE_LINE, bytes), *old = NULL;
        if (!fresh) return PPN_OUT_OF_MEMORY;
        ask_for_huge_pages(fresh, bytes);
        memcpy(&old, items_pointer, sizeof old);
        const size_t kept = *capacity * item_size;
        if (kept) memcpy(fresh, old, kept);
        memset(fresh + kept, 0, bytes - kept);
        free(old);
        memcpy(items_pointer, &fresh, sizeof fresh);
        *capacity = wanted;
    }
    *count = size;
    return PPN_OK;
}

ppn_status array_renew(void *items_pointer, size_t *count, size_t *capacity, size_t size,
                       size_t item_size) {
    if (size > *capacity) {
        void *old = NULL;
        memcpy(&old, items_pointer, sizeof old);
        free(old);
        memset(items_pointer, 0, sizeof old);
        *count = *capacity = 0;
        const ppn_status status =
            array_resize(items_pointer, count, capacity, size + size / 8, item_size);
        if (status != PPN_OK) return status;
    }
    return array_resize(items_pointer, count, capacity, size, item_size);
}

void *scoped_zeros(size_t count, size_t size) {
    return calloc(count + 1, size);
}
