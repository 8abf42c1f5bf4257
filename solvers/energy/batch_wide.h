// Moving the elements of a batch into lanes and back, and vectors of three wide components.
#ifndef PPN_ENERGY_BATCH_WIDE_H
#define PPN_ENERGY_BATCH_WIDE_H

#include "solvers/linalg/eigen_wide.h"
#include "solvers/newton/problem.h"

typedef struct Wide3 {
    Wide c[3];
} Wide3;

WIDE_INLINE Wide3 wide3_sub(Wide3 a, Wide3 b) {
    return (Wide3){{a.c[0] - b.c[0], a.c[1] - b.c[1], a.c[2] - b.c[2]}};
}

WIDE_INLINE Wide3 wide3_scale(Wide s, Wide3 v) {
    return (Wide3){{s * v.c[0], s * v.c[1], s * v.c[2]}};
}

// a + s b
WIDE_INLINE Wide3 wide3_add_scaled(Wide3 a, Wide s, Wide3 b) {
    return (Wide3){{a.c[0] + s * b.c[0], a.c[1] + s * b.c[1], a.c[2] + s * b.c[2]}};
}

// s a + t b
WIDE_INLINE Wide3 wide3_mix(Wide s, Wide3 a, Wide t, Wide3 b) {
    return wide3_add_scaled(wide3_scale(s, a), t, b);
}

WIDE_INLINE Wide wide3_dot(Wide3 a, Wide3 b) {
    return a.c[0] * b.c[0] + a.c[1] * b.c[1] + a.c[2] * b.c[2];
}

WIDE_INLINE Wide3 wide3_cross(Wide3 a, Wide3 b) {
    return (Wide3){{a.c[1] * b.c[2] - a.c[2] * b.c[1], a.c[2] * b.c[0] - a.c[0] * b.c[2],
                    a.c[0] * b.c[1] - a.c[1] * b.c[0]}};
}

WIDE_INLINE Wide3 wide3_select(WideMask mask, Wide3 chosen, Wide3 otherwise) {
    UNROLL for (int i = 0; i < 3; i++) chosen.c[i] = wide_select(mask, chosen.c[i], otherwise.c[i]);
    return chosen;
}

WIDE_INLINE void wide3_put(Wide *out, Wide3 v) {
    UNROLL for (int i = 0; i < 3; i++) out[i] = v.c[i];
}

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
    Wide3 origin = {{{0}}}, position;
    UNROLL for (int a = 0; a < nodes; a++) {
        UNROLL for (int lane = 0; lane < LANES; lane++) pointers[lane] =
            (const double *)&batch.x[term->nodes[elements[lane] * nodes + a]];
        wide_load(position.c, pointers, 3);
        if (a == 0)
            origin = position;
        else
            edges[a - 1] = wide3_sub(position, origin);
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

#endif
