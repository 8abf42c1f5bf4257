// Ordering points so that neighbours in space are neighbours in memory.
#ifndef PPN_BASE_SPATIAL_ORDER_H
#define PPN_BASE_SPATIAL_ORDER_H

#include <stdint.h>

#include "solvers/base/vec3.h"

// Rearranges `order`, indices into `points`, so that its first `middle` lie on one side of a cut
// across the longest side.
void spatial_split(int32_t *order, int32_t count, int32_t middle, const Vec3 *points);

// Rearranges `order`, indices into `points`, by cutting at the median of the longest side again and
// again. The first half of a part of n points is its first n / 2.
void spatial_order(int32_t *order, int32_t count, const Vec3 *points);

#endif
