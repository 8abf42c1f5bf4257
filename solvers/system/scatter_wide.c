#include "solvers/simd/wide.h"
#include "solvers/system/scatter.h"

WIDE_INLINE void add_block(Mat3 *restrict block, const double *restrict values, bool transposed) {
    double *const entries = (double *)block;
    if (transposed) {
        UNROLL for (int i = 0; i < 9; i++) entries[i] += values[3 * (i % 3) + i / 3];
        return;
    }
    typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));
    UNROLL for (int i = 0; i < 2; i++)((Four *)entries)[i] += ((const Four *)values)[i];
    entries[8] += values[8];
}

WIDE_INLINE void add_hessian(Mat3 *blocks, Range rows, const int32_t *nodes, const int32_t *slot,
                             const double *values, int size) {
    for (int a = 0; a < size; a++) {
        const bool owned = range_has(rows, nodes[a]);
        if (owned) add_block(&blocks[nodes[a]], values, false);
        values += 9;
        for (int b = a + 1; b < size; b++, values += 9, slot++) {
            const bool transposed = nodes[b] < nodes[a];
            if (transposed ? range_has(rows, nodes[b]) : owned)
                add_block(&blocks[*slot], values, transposed);
        }
    }
}

WIDE_INLINE void add_gradient(Scatter pass, const double *values, int32_t element, int size) {
    Vec3 *const gradient = pass.system->gradient.items;
    const int32_t *const nodes = pass.term->nodes + (int64_t)element * size;
    for (int a = 0; a < size; a++, values += 3)
        if (range_has(pass.rows, nodes[a]))
            gradient[nodes[a]] = vec3_add(gradient[nodes[a]], vec3_load(values));
}

WIDE_INLINE void add_corners(Scatter pass, const Corner *corners, int32_t element, int size) {
    Vec3 *const gradient = pass.system->gradient.items;
    const int32_t *const nodes = pass.term->nodes + (int64_t)element * size;
    for (int a = 0; a < size; a++) {
        if (!range_has(pass.rows, nodes[a])) continue;
        gradient[nodes[a]] = vec3_add(gradient[nodes[a]], corners[a].gradient);
        add_block(&pass.system->diagonal.items[nodes[a]], (const double *)&corners[a].block, false);
    }
}

WIDE_INLINE void add_elements(Scatter pass, const double *values, Batch batch, int size) {
    const int stride = order_stride(pass.order, size);
    Mat3 *const blocks = pass.system->matrix.blocks.items;
    const int32_t *const nodes = pass.term->nodes;
    if (pass.order == ORDER_GRADIENT)
        for (int i = 0; i < batch.count; i++)
            add_gradient(pass, values + i * stride, batch.elements[i], size);
    else if (pass.order == ORDER_CORNERS)
        for (int i = 0; i < batch.count; i++)
            add_corners(pass, (const Corner *)values + i * size, batch.elements[i], size);
    else
        for (int i = 0; i < batch.count; i++)
            add_hessian(blocks, pass.rows, nodes + (int64_t)batch.elements[i] * size,
                        pass.slots + (int64_t)batch.elements[i] * size * (size - 1) / 2,
                        values + i * stride, size);
}

void KERNEL(scatter)(const Scatter *pass, const double *values, Batch batch) {
    const int size = pass->term->shape.nodes;
    if (size == 4)
        add_elements(*pass, values, batch, 4); // unrolled
    else if (size == 3)
        add_elements(*pass, values, batch, 3);
    else
        add_elements(*pass, values, batch, size);
}
