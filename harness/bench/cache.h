// The size of the last-level cache that one core can use.
#ifndef PPN_BENCH_CACHE_H
#define PPN_BENCH_CACHE_H

#include <stdint.h>

#define MIB 1048576.0

int32_t cache_last_level_mib(void); // rounded up; 0 if it is not known

#endif
