#include "solvers/contact/potentials/barrier.h"

#include <string.h>

#include "solvers/contact/potentials/jacobian.h"

Jet barrier_at(const CollisionContext *context, double reach, double distance) {
    const double k = context->stiffness, depth = reach - distance;
    if (context->barrier == PPN_BARRIER_CUBIC)
        return (Jet){k * depth * depth * depth / 3, -k * depth * depth, 2 * k * depth};
    const double scale = k * reach / 3, logarithm = log(distance / reach), ratio = depth / distance;
    return (Jet){-scale * depth * depth * logarithm, scale * depth * (2 * logarithm - ratio),
                 scale * (ratio * (4 + ratio) - 2 * logarithm)};
}

// m(c) = (2 − c / ε) c / ε, with c = |ea × eb|².
typedef struct Mollifier {
    Jacobian edges[2];
    Vec3 pulls[2]; // ∂c/∂ea and ∂c/∂eb
    Mode slope;    // ∇c
    Jet m;
} Mollifier;

static void mollifier_init(Mollifier *mollifier, const CollisionContext *context,
                           const Collision *collision, const Vec3 *x) {
    static const double EDGES[2][4] = {{-1, 1, 0, 0}, {0, 0, -1, 1}};
    for (int i = 0; i < 2; i++) {
        jacobian_init(&mollifier->edges[i], context, collision, EDGES[i], x);
        jacobian_differentiate(&mollifier->edges[i]);
    }
    const Vec3 a = mollifier->edges[0].value, b = mollifier->edges[1].value,
               normal = vec3_cross(a, b);
    const double limit = collision->parallel, ratio = vec3_squared(normal) / limit;
    mollifier->m = (Jet){(2 - ratio) * ratio, 2 * (1 - ratio) / limit, -2 / (limit * limit)};
    mollifier->pulls[0] = vec3_scale(2, vec3_cross(b, normal));
    mollifier->pulls[1] = vec3_scale(2, vec3_cross(normal, a));
    mollifier->slope = (Mode){0};
    for (int i = 0; i < 2; i++)
        jacobian_add_gradient(&mollifier->slope, &mollifier->edges[i], mollifier->pulls[i]);
}

// hessian += scale ∇²c
static void add_mollifier_curvature(double *hessian, const Mollifier *mollifier, double scale) {
    for (int i = 0; i < 2; i++) {
        const Jacobian *const own = &mollifier->edges[i], *const other = &mollifier->edges[1 - i];
        const Vec3 a = own->value, b = other->value;
        const Mat3 alone = mat3_add_scaled(mat3_diagonal(vec3_squared(b)), -1, mat3_outer(b, b));
        const Mat3 mixed = mat3_add_scaled(
            mat3_add(mat3_diagonal(vec3_dot(a, b)), mat3_outer(b, a)), -2, mat3_outer(a, b));
        jacobian_add_hessian(hessian, own, mat3_scale(2 * scale, alone), own);
        jacobian_add_hessian(hessian, own, mat3_scale(-2 * scale, mixed), other);
        jacobian_add_second_order(hessian, own, vec3_scale(scale, mollifier->pulls[i]));
    }
}

// hessian += scale ∇²(d² / 2). With the closest points held, that is Lᵀ L for the gap's Jacobian L.
// Each unit tangent t along which they slide takes away B Bᵀ, with B = ∇(t · gap).
static void add_distance_curvature(double *hessian, int nodes, double scale, const Jacobian *gap,
                                   const CollisionContext *context, const Collision *collision,
                                   const Vec3 *x) {
    jacobian_add_hessian(hessian, gap, mat3_diagonal(scale), gap);
    jacobian_add_second_order(hessian, gap, vec3_scale(scale, collision->gap));
    Vec3 previous = {0, 0, 0};
    double coefficients[4] = {0};
    for (int i = 1; i < collision->count; i++) {
        const int base = i < collision->split ? 0 : collision->split;
        if (i == base || collision->weights[i] == 0 || collision->weights[base] == 0) continue;
        // Gram–Schmidt, on the tangent and on the coefficients that make it.
        const Vec3 side = vec3_sub(context->positions[collision->vertices[i]],
                                   context->positions[collision->vertices[base]]);
        const double along = vec3_dot(side, previous);
        const Vec3 across = vec3_add_scaled(side, -along, previous);
        const double inverse = 1 / vec3_norm(across);
        for (int j = 0; j < 4; j++)
            coefficients[j] = inverse * ((j == i) - (j == base) - along * coefficients[j]);
        previous = vec3_scale(inverse, across);

        Jacobian tangent;
        Mode slide = {0};
        jacobian_init(&tangent, context, collision, coefficients, x);
        jacobian_differentiate(&tangent);
        jacobian_add_gradient(&slide, gap, previous);
        jacobian_add_gradient(&slide, &tangent, collision->gap);
        add_outer_product(hessian, nodes, -scale, &slide, &slide);
    }
}

static void evaluate_collision(double *out, const Term *term, const Collision *collision,
                               const Vec3 *x, Order order) {
    const CollisionContext *const context = term->context;
    const int nodes = term->shape.nodes;
    const double distance = vec3_norm(collision->gap);
    const Jet b = barrier_at(context, collision->reach, distance);
    const bool mollified = collision->parallel > 0;
    Mollifier mollifier;
    mollifier.m = (Jet){1, 0, 0};
    if (mollified) mollifier_init(&mollifier, context, collision, x);
    const Jet m = mollifier.m;
    if (order == ORDER_ENERGY) {
        *out = m.value * b.value;
        return;
    }

    Jacobian gap;
    Mode away = {0}; // ∇d
    jacobian_init(&gap, context, collision, collision->weights, x);
    jacobian_differentiate(&gap);
    jacobian_add_gradient(&away, &gap, vec3_scale(1 / distance, collision->gap));
    if (order == ORDER_GRADIENT) {
        for (int a = 0; a < nodes; a++) {
            const Vec3 push = vec3_scale(m.value * b.slope, away.at[a]);
            vec3_store(out + 3 * a,
                       mollified ? vec3_add_scaled(push, m.slope * b.value, mollifier.slope.at[a])
                                 : push);
        }
        return;
    }

    memset(out, 0, sizeof *out * (size_t)packed_size(nodes));
    add_outer_product(out, nodes, m.value * (b.curvature - b.slope / distance), &away, &away);
    add_distance_curvature(out, nodes, m.value * b.slope / distance, &gap, context, collision, x);
    if (!mollified) return;
    add_outer_product(out, nodes, m.curvature * b.value, &mollifier.slope, &mollifier.slope);
    add_outer_product(out, nodes, m.slope * b.slope, &mollifier.slope, &away);
    add_outer_product(out, nodes, m.slope * b.slope, &away, &mollifier.slope);
    add_mollifier_curvature(out, &mollifier, m.slope * b.value);
}

static void evaluate(double *out, const Term *term, Batch batch, Order order) {
    for (int e = 0; e < batch.count; e++, out += order_stride(order, term->shape.nodes))
        evaluate_collision(out, term, (const Collision *)term->data + batch.elements[e], batch.x,
                           order);
}

const Kernel barrier_kernel = {.evaluate = evaluate};
