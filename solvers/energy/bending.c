#include "solvers/energy/bending.h"

#include "solvers/energy/output.h"

Hinge hinge_make(const Vec3 corners[4], double stiffness) {
    const Vec3 edge = vec3_sub(corners[1], corners[0]);
    Hinge hinge = {{0}};
    double area = 0;
    for (int tip = 2; tip < 4; tip++) {
        const Vec3 from_start = vec3_sub(corners[tip], corners[0]),
                   from_end = vec3_sub(corners[tip], corners[1]);
        const double twice_area = vec3_norm(vec3_cross(edge, from_start));
        const double cot_start = vec3_dot(edge, from_start) / twice_area,
                     cot_end = -vec3_dot(edge, from_end) / twice_area;
        hinge.weights[0] += cot_end;
        hinge.weights[1] += cot_start;
        hinge.weights[tip] = -cot_start - cot_end;
        area += twice_area / 2;
    }
    for (int a = 0; a < 4; a++) hinge.weights[a] *= sqrt(stiffness * 1.5 / area);
    return hinge;
}

static void evaluate(double *out, const Term *term, Batch batch, Order order) {
    for (int e = 0; e < batch.count; e++, out += order_stride(order, 4)) {
        const double *const w = ((const Hinge *)term->data)[batch.elements[e]].weights;
        const int32_t *const nodes = term_nodes(term, batch.elements[e]);
        Vec3 bend = {0, 0, 0};
        for (int a = 1; a < 4; a++)
            bend = vec3_add_scaled(bend, w[a], vec3_sub(batch.x[nodes[a]], batch.x[nodes[0]]));
        if (order == ORDER_ENERGY) *out = 0.5 * vec3_squared(bend);
        for (int a = 0; a < 4 && order == ORDER_GRADIENT; a++)
            vec3_store(out + 3 * a, vec3_scale(w[a], bend));
        for (int a = 0, block = 0; a < 4 && order == ORDER_HESSIAN; a++)
            for (int b = a; b < 4; b++) output_block(out, block++, mat3_diagonal(w[a] * w[b]));
    }
}

Term bending_term(const Hinge *hinges, const int32_t *nodes, int32_t count) {
    static const Kernel KERNEL = {.evaluate = evaluate};
    return (Term){&KERNEL, {4, 4}, .convex = true, .count = count, .nodes = nodes, .data = hinges};
}
