// The kernel of linear tetrahedra, for any energy density Ψ = f(Ic) + g(J), where Ic = |F|² and
// J = det F. A material's file defines MODULI, the number of values that it keeps for each
// tetrahedron, includes this, defines `set_moduli` and `respond`, and ends in DEFINE_MATERIAL.
#ifndef PPN_MATERIALS_SOLID_WIDE_H
#define PPN_MATERIALS_SOLID_WIDE_H

#include "solvers/energy/batch_wide.h"
#include "solvers/materials/material.h"

_Static_assert(MODULI >= 1 && MODULI <= MAX_MODULI, "a material keeps 1 to MAX_MODULI values");

// Each is times the volume, as the moduli are.
typedef struct Response {
    Wide stretch, softening; // 2 ∂Ψ/∂Ic, 4 ∂²Ψ/∂Ic²
    Wide pressure, bulk;     // ∂Ψ/∂J, ∂²Ψ/∂J²
    Wide energy;             // Ψ, which is 0 at rest
} Response;

WIDE_INLINE Response respond(const Wide *moduli, Wide ic, Wide j);

// The arguments after the first set members of its Part, such as its name and keys.
#define DEFINE_MATERIAL(id, ...)                                                                   \
    DECLARE_KERNEL(const Kernel, id##_kernel);                                                     \
    const Kernel KERNEL(id##_kernel) = {evaluate, filter_analytic};                                \
    static const Kernel *pick_kernel(ppn_simd simd) {                                              \
        return PICK_KERNEL(simd, id##_kernel);                                                     \
    }                                                                                              \
    const ppn_material KERNEL(id) = {{PART_MATERIAL, __VA_ARGS__}, MODULI, set_moduli, pick_kernel}

enum { NODES = 4, RECORD = SOLID_GRADIENTS + MODULI };

typedef struct Strain {
    Wide3 g[NODES];                // shape gradients
    Wide3 f[3];                    // the columns of F
    Wide3 spans[3];                // the edges from node 0, over the determinant of those at rest
    Wide3 volume_gradients[NODES]; // ∂J/∂xa
    Wide ic;
    Response psi;
} Strain;

WIDE_INLINE Wide3 apply(const Wide3 columns[3], Wide3 v) {
    return wide3_add_scaled(wide3_mix(v.c[0], columns[0], v.c[1], columns[1]), v.c[2], columns[2]);
}

WIDE_INLINE Wide3 minus_sum(const Wide3 v[3]) {
    return wide3_scale(wide(-1), wide3_add(wide3_add(v[0], v[1]), v[2]));
}

WIDE_INLINE void load_strain(Strain *s, const Term *term, Batch batch, int first) {
    Wide record[RECORD];
    Wide3 edges[3];
    batch_load(record, edges, term, batch, first, RECORD, NODES);
    UNROLL for (int k = 0; k < 3; k++) {
        const Wide3 weights = {{record[k], record[3 + k], record[6 + k]}};
        UNROLL for (int a = 0; a < 3; a++) s->g[a + 1].c[k] = weights.c[a];
        s->g[0].c[k] = -(weights.c[0] + weights.c[1] + weights.c[2]);
        s->f[k] = apply(edges, weights);
    }
    const Wide inverse_rest = wide3_dot(s->g[1], wide3_cross(s->g[2], s->g[3]));
    UNROLL for (int k = 0; k < 3; k++) s->spans[k] = wide3_scale(inverse_rest, edges[k]);
    UNROLL for (int k = 0; k < 3; k++) s->volume_gradients[k + 1] =
        wide3_cross(s->spans[(k + 1) % 3], edges[(k + 2) % 3]);
    s->volume_gradients[0] = minus_sum(s->volume_gradients + 1);
    s->ic = wide3_dot(s->f[0], s->f[0]) + wide3_dot(s->f[1], s->f[1]) + wide3_dot(s->f[2], s->f[2]);
    const Wide j = wide3_dot(edges[0], s->volume_gradients[1]);
    s->psi = respond(record + SOLID_GRADIENTS, s->ic, j);
}

WIDE_INLINE void gradient(Wide *out, const Strain *s) {
    Wide3 pulls[3];
    UNROLL for (int a = 1; a < NODES; a++) {
        pulls[a - 1] = wide3_mix(s->psi.stretch, apply(s->f, s->g[a]), s->psi.pressure,
                                 s->volume_gradients[a]);
        wide3_put(out + 3 * a, pulls[a - 1]);
    }
    wide3_put(out, minus_sum(pulls));
}

// F (ga × gb) for a < b, which is the span of the opposite edge.
WIDE_INLINE Wide3 twist(const Wide3 spans[3], int a, int b) {
    if (a == 0) return wide3_sub(spans[(b + 1) % 3], spans[b % 3]);
    return b == a + 1 ? spans[b % 3] : wide3_scale(wide(-1), spans[1]);
}

// Block (a, b) is stretch (ga · gb) I + softening (F ga)(F gb)ᵀ + bulk ∂J/∂xa ∂J/∂xbᵀ, less
// pressure [F (ga × gb)]×.
WIDE_INLINE void store_hessian(double *out, const Strain *s, int first) {
    Wide3 fg[NODES];
    Wide values[9 * NODES * (NODES + 1) / 2];
    UNROLL for (int a = 1; a < NODES; a++) fg[a] = apply(s->f, s->g[a]);
    fg[0] = minus_sum(fg + 1);
    UNROLL for (int a = 0, index = 0; a < NODES; a++) {
        const Wide3 fa = wide3_scale(s->psi.softening, fg[a]),
                    ca = wide3_scale(s->psi.bulk, s->volume_gradients[a]);
        UNROLL for (int b = a; b < NODES; b++, index++) {
            const Wide diagonal = s->psi.stretch * wide3_dot(s->g[a], s->g[b]);
            const Wide3 skew = wide3_scale(s->psi.pressure, twist(s->spans, a, b));
            Wide *const block = values + 9 * index;
            UNROLL for (int k = 0; k < 9; k++) {
                const int i = k / 3, j = k % 3;
                Wide entry = fa.c[i] * fg[b].c[j];
                if (i == j)
                    entry += diagonal;
                else if (a != b)
                    entry += j == (i + 1) % 3 ? skew.c[3 - i - j] : -skew.c[3 - i - j];
                block[k] = a == b && i > j ? block[3 * j + i]
                                           : entry + ca.c[i] * s->volume_gradients[b].c[j];
            }
            batch_store_block(out, values, first, index, NODES);
        }
    }
}

WIDE_INLINE void evaluate_order(double *out, const Term *term, Batch batch, Order order) {
    for (int first = 0; first < batch.count; first += LANES) {
        Strain strain;
        Wide values[3 * NODES];
        load_strain(&strain, term, batch, first);
        if (order == ORDER_ENERGY) values[0] = strain.psi.energy;
        if (order == ORDER_GRADIENT) gradient(values, &strain);
        if (order == ORDER_HESSIAN)
            store_hessian(out, &strain, first);
        else
            batch_store(out, values, first, order, NODES);
    }
}

static void evaluate(double *out, const Term *term, Batch batch, Order order) {
    if (order == ORDER_ENERGY) evaluate_order(out, term, batch, ORDER_ENERGY);
    if (order == ORDER_GRADIENT) evaluate_order(out, term, batch, ORDER_GRADIENT);
    if (order == ORDER_HESSIAN) evaluate_order(out, term, batch, ORDER_HESSIAN);
}

// The unit vector along v, or `fallback` where v is lost in round-off against `scale`, a square.
WIDE_INLINE Wide3 direction(Wide3 v, Wide scale, Wide3 fallback) {
    const Wide3 chosen = wide3_select(wide3_dot(v, v) > 1e-20 * scale + 1e-200, v, fallback);
    return wide3_scale(1 / wide_sqrt(wide3_dot(chosen, chosen)), chosen);
}

// F = Σ σk uk vkᵀ with right-handed u and v, so that the least σ carries the sign of J.
WIDE_INLINE void singular_values(Wide sigma[3], Wide3 u[3], Wide3 v[3], const Strain *s) {
    Wide gram[9], squares[3], vectors[9];
    UNROLL for (int i = 0; i < 9; i++) gram[i] = wide3_dot(s->f[i / 3], s->f[i % 3]);
    wide_eigen(squares, vectors, gram, 3);
    UNROLL for (int i = 0; i < 9; i++) v[i / 3].c[i % 3] = vectors[i];
    UNROLL for (int pass = 0; pass < 3; pass++) {
        const int i = pass % 2;
        const WideMask swap = squares[i] < squares[i + 1];
        const Wide square = squares[i];
        const Wide3 vector = v[i];
        squares[i] = wide_select(swap, squares[i + 1], square);
        squares[i + 1] = wide_select(swap, square, squares[i + 1]);
        v[i] = wide3_select(swap, v[i + 1], vector);
        v[i + 1] = wide3_select(swap, vector, v[i + 1]);
    }
    v[2] = wide3_cross(v[0], v[1]);

    const Wide3 x_axis = wide3_axis(0), y_axis = wide3_axis(1);
    u[0] = direction(apply(s->f, v[0]), wide(0), x_axis);
    const Wide3 spare = wide3_cross(u[0], wide3_select(wide_abs(u[0].c[0]) < 0.5, x_axis, y_axis));
    u[2] = direction(wide3_cross(u[0], apply(s->f, v[1])), s->ic, spare);
    u[1] = wide3_cross(u[2], u[0]);
    UNROLL for (int k = 0; k < 3; k++) sigma[k] = wide3_dot(u[k], apply(s->f, v[k]));
}

// dP/dF has three twists and three flips ui vjᵀ ∓ uj viᵀ, and three mixtures of the scalings uk vkᵀ
// (Smith et al. 2019). A mode Q moves node a by Q ga.
static void filter_analytic(double *out, const Term *term, Batch batch, EigenFilter filter) {
    for (int first = 0; first < batch.count; first += LANES) {
        Strain s;
        Wide3 u[3], v[3];
        Wide sigma[3], scaling[9], mixtures[9], weights[9], modes[9 * 3 * NODES],
            values[9 * NODES * (NODES + 1) / 2];
        load_strain(&s, term, batch, first);
        singular_values(sigma, u, v, &s);
        UNROLL for (int k = 0; k < 3; k++) {
            const int i = (k + 1) % 3, j = (k + 2) % 3;
            const Wide area = sigma[i] * sigma[j];
            scaling[4 * k] =
                s.psi.stretch + s.psi.softening * sigma[k] * sigma[k] + s.psi.bulk * area * area;
            scaling[3 * i + j] = scaling[3 * j + i] =
                (s.psi.softening + s.psi.bulk * sigma[k] * sigma[k]) * area +
                s.psi.pressure * sigma[k];
            weights[3 + k] = 0.5 * wide_filtered(s.psi.stretch + s.psi.pressure * sigma[k], filter);
            weights[6 + k] = 0.5 * wide_filtered(s.psi.stretch - s.psi.pressure * sigma[k], filter);
        }
        wide_eigen(weights, mixtures, scaling, 3);
        UNROLL for (int k = 0; k < 3; k++) weights[k] = wide_filtered(weights[k], filter);

        for (int a = 0; a < NODES; a++) {
            const Wide h[3] = {wide3_dot(v[0], s.g[a]), wide3_dot(v[1], s.g[a]),
                               wide3_dot(v[2], s.g[a])};
            UNROLL for (int k = 0; k < 3; k++) {
                const int i = (k + 1) % 3, j = (k + 2) % 3;
                const Wide3 mixture = {{mixtures[3 * k] * h[0], mixtures[3 * k + 1] * h[1],
                                        mixtures[3 * k + 2] * h[2]}};
                wide3_put(modes + 3 * (k * NODES + a), apply(u, mixture));
                wide3_put(modes + 3 * ((3 + k) * NODES + a), wide3_mix(h[j], u[i], -h[i], u[j]));
                wide3_put(modes + 3 * ((6 + k) * NODES + a), wide3_mix(h[j], u[i], h[i], u[j]));
            }
        }
        wide_sum_modes(values, weights, modes, 9, NODES);
        batch_store(out, values, first, ORDER_HESSIAN, NODES);
    }
}

#endif
