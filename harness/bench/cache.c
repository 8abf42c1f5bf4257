// Not from sysconf, which on AMD's processors adds up the caches of all the chiplets.
#include "harness/bench/cache.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef __x86_64__
#include <cpuid.h>
#endif

enum { MAX_CACHES = 8 };

static double bytes_from_kernel(unsigned index) {
    char path[64], line[32];
    snprintf(path, sizeof path, "/sys/devices/system/cpu/cpu0/cache/index%u/size", index);
    FILE *file = fopen(path, "re");
    if (!file) return 0;
    const double kib = fgets(line, sizeof line, file) ? (double)strtol(line, NULL, 10) : 0;
    fclose(file);
    return 1024 * kib;
}

// Intel and AMD describe a cache alike, in different leaves: ways, partitions, line size and sets.
static double bytes_from_processor(unsigned index) {
#ifdef __x86_64__
    static const unsigned leaves[] = {4, 0x8000001d};
    for (int i = 0; i < 2; i++) {
        unsigned kind = 0, shape = 0, sets = 0, flags = 0;
        if (__get_cpuid_count(leaves[i], index, &kind, &shape, &sets, &flags) && (kind & 0x1f))
            return ((shape >> 22) + 1.0) * ((shape >> 12 & 0x3ff) + 1) * ((shape & 0xfff) + 1) *
                   (sets + 1.0);
    }
#endif
    (void)index;
    return 0;
}

int32_t cache_last_level_mib(void) {
    double largest = 0;
    for (unsigned index = 0; index < MAX_CACHES; index++) {
        const double bytes = bytes_from_kernel(index);
        largest = fmax(largest, bytes > 0 ? bytes : bytes_from_processor(index));
    }
    return (int32_t)ceil(largest / MIB);
}
