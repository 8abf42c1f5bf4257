// Moving the elements of a batch into lanes and back.
#ifndef PPN_ENERGY_BATCH_WIDE_H
#define PPN_ENERGY_BATCH_WIDE_H

#include "solvers/eigen/eigen_wide.h"
#include "solvers/newton/problem.h"
#include "solvers/simd/wide3.h"

// Loads the records of LANES elements from `first` on, and their edges from node 0. Spare lanes
// repeat an element.
WIDE_INLINE void batch_load(Wide *record, Wide3 *edges, const Term *term, Batch batch, int first,
                            int record_size, int nodes) {
    const double *pointers[LANES];
    int64_t elements[LANES];
    UNROLL for (int lane = 0; lane < LANES; lane++) {
        elements[lane] = batch.elements[first + lane < batch.count ? first + lane : first];
        pointers[lane] = (const double *)term->data + elements[lane] * record_size;
    }
    wide_load(record, pointers, record_size);
    Wide3 positions[4];
    UNROLL for (int a = 0; a < nodes; a++) {
        const Vec3 *points[LANES];
        UNROLL for (int lane = 0; lane < LANES; lane++) points[lane] =
            &batch.x[term->nodes[elements[lane] * nodes + a]];
        positions[a] = wide3_gather(points);
        if (a > 0) edges[a - 1] = wide3_sub(positions[a], positions[0]);
    }
}

WIDE_INLINE void batch_store(double *out, const Wide *values, int first, Order order, int nodes) {
    const int stride = order_stride(order, nodes);
    if (order == ORDER_ENERGY)
        memcpy(out + first, values, sizeof *values);
    else
        wide_store(out + first * stride, stride, values,
                   order == ORDER_GRADIENT ? 3 * nodes : packed_size(nodes));
}

// Stores as much of a packed Hessian as a block completes, which spares it a trip through memory.
WIDE_INLINE void batch_store_block(double *out, const Wide *values, int first, int block,
                                   int nodes) {
    const int stride = packed_stride(nodes), size = 9 * (block + 1);
    const int begin = 9 * block / TILE * TILE,
              end = size == packed_size(nodes) ? size : size / TILE * TILE;
    wide_store(out + first * stride + begin, stride, values + begin, end - begin);
}

#endif
