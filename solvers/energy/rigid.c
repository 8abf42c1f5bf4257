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

Term spin_term(void) {
    static const Kernel KERNEL = {.evaluate = evaluate_spins};
    return (Term){&KERNEL, .shape = {1, 0}, .convex = true};
}

static void evaluate_axes(double *out, const Term *term, Batch batch, Order order) {
    for (int e = 0; e < batch.count; e++, out += order_stride(order, 1)) {
        const AxisPenalty *const penalty = (const AxisPenalty *)term->data + batch.elements[e];
        const Vec3 theta = batch.x[term->nodes[batch.elements[e]]];
        const Vec3 offset = vec3_sub(rotate(theta, penalty->axis), penalty->target),
                   pull = vec3_scale(penalty->stiffness, offset);
        const Mat3 jacobian = rotation_jacobian(theta, penalty->axis),
                   transposed = mat3_transpose(jacobian);
        output_node(out, order, 0.5 * vec3_dot(pull, offset), mat3_apply(transposed, pull),
                    mat3_add_scaled(rotation_hessian(theta, penalty->axis, pull),
                                    penalty->stiffness, mat3_product(transposed, jacobian)));
    }
}

Term axis_penalty_term(void) {
    static const Kernel KERNEL = {.evaluate = evaluate_axes};
    return (Term){&KERNEL, .shape = {1, 0}};
}
