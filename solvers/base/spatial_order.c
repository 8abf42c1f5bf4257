#include "solvers/base/spatial_order.h"

static int longest_axis(const int32_t *order, int32_t count, const Vec3 *points) {
    Vec3 low = points[order[0]], high = low;
    for (int32_t i = 1; i < count; i++) {
        low = vec3_min(low, points[order[i]]);
        high = vec3_max(high, points[order[i]]);
    }
    const Vec3 size = vec3_sub(high, low);
    return size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
}

// Hoare's selection: nothing before `middle` ends up further along the axis than anything after it.
static void partition(int32_t *order, int32_t count, int32_t middle, const Vec3 *points, int axis) {
    for (int32_t left = 0, right = count - 1; left < right;) {
        const double pivot = vec3_at(points[order[middle]], axis);
        int32_t i = left, j = right;
        while (i <= j) {
            while (vec3_at(points[order[i]], axis) < pivot) i++;
            while (vec3_at(points[order[j]], axis) > pivot) j--;
            if (i > j) break;
            const int32_t swapped = order[i];
            order[i++] = order[j];
            order[j--] = swapped;
        }
        if (j < middle) left = i;
        if (middle < i) right = j;
    }
}

void spatial_split(int32_t *order, int32_t count, int32_t middle, const Vec3 *points) {
    partition(order, count, middle, points, longest_axis(order, count, points));
}

void spatial_order(int32_t *order, int32_t count, const Vec3 *points) {
    if (count < 3) return;
    spatial_split(order, count, count / 2, points);
    spatial_order(order, count / 2, points);
    spatial_order(order + count / 2, count - count / 2, points);
}
