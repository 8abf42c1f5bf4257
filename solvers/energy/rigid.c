#include "solvers/energy/rigid.h"

#include "solvers/energy/output.h"
#include "solvers/energy/rotation.h"

static void evaluate_spins(double *out, const Term *term, Batch batch, Order order) {
    for (int e = 0; e < batch.count; e++, out += order_stride(order, 1)) {
        const Spin *const spin = (const Spin *)term->data + batch.elements[e];
        const Vec3 offset = vec3_sub(batch.x[term->nodes[batch.elements[e]]], spin->target);
        const Vec3 torque = mat3_apply(spin->inertia, offset);
        output_node(out, order, 0.5 * vec3_dot(offset, torque), torque, spin->inertia);
    }
}

Term spin_term(const Spin *spins, const int32_t *nodes, int32_t count) {
    static const Kernel KERNEL = {.evaluate = evaluate_spins};
    return (Term){&KERNEL, {1, 0}, .convex = true, .count = count, .nodes = nodes, .data = spins};
}

static void evaluate_holds(double *out, const Term *term, Batch batch, Order order) {
    for (int e = 0; e < batch.count; e++, out += order_stride(order, 1)) {
        const AxisHold *const hold = (const AxisHold *)term->data + batch.elements[e];
        const Vec3 theta = batch.x[term->nodes[batch.elements[e]]];
        const Vec3 offset = vec3_sub(turn(theta, hold->axis), hold->target),
                   pull = vec3_scale(hold->stiffness, offset);
        const Mat3 jacobian = turn_jacobian(theta, hold->axis),
                   transposed = mat3_transpose(jacobian);
        output_node(out, order, 0.5 * vec3_dot(pull, offset), mat3_apply(transposed, pull),
                    mat3_add_scaled(turn_hessian(theta, hold->axis, pull), hold->stiffness,
                                    mat3_product(transposed, jacobian)));
    }
}

Term axis_hold_term(const AxisHold *holds, const int32_t *nodes, int32_t count) {
    static const Kernel KERNEL = {.evaluate = evaluate_holds};
    return (Term){&KERNEL, {1, 0}, .count = count, .nodes = nodes, .data = holds};
}
