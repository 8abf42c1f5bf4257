#include "solvers/contact/potentials/friction.h"

#include <string.h>

#include "solvers/contact/potentials/barrier.h"
#include "solvers/contact/potentials/jacobian.h"

double friction_limit(const CollisionContext *context, const Collision *collision) {
    return -collision_friction(context->surface, collision->vertices, collision->split) *
           barrier_at(context, collision->reach, vec3_norm(collision->gap)).slope;
}

static void evaluate_collision(double *out, const Term *term, const Collision *collision,
                               const Vec3 *x, Order order) {
    const CollisionContext *const context = term->context;
    const double distance = vec3_norm(collision->gap), s = context->stick_slip;
    const double limit = friction_limit(context, collision);
    const Vec3 normal = vec3_scale(1 / distance, collision->gap);
    Jacobian gap;
    jacobian_init(&gap, context, collision, collision->weights, x);
    jacobian_use_velocity(&gap);
    const Vec3 slip = vec3_add_scaled(gap.value, -vec3_dot(gap.value, normal), normal);
    const double u = vec3_norm(slip), stiffness = limit / greater(u, s);
    const Vec3 force = vec3_scale(stiffness, slip);

    if (order == ORDER_ENERGY) {
        *out = u < s ? stiffness * u * u / 2 : limit * (u - s / 2);
        return;
    }
    jacobian_differentiate(&gap);
    if (order == ORDER_GRADIENT) {
        Mode gradient = {0};
        jacobian_add_gradient(&gradient, &gap, force);
        memcpy(out, gradient.at, sizeof(Vec3) * (size_t)term->shape.nodes);
    } else {
        Mat3 resisted = mat3_add_scaled(mat3_diagonal(1), -1, mat3_outer(normal, normal));
        if (u >= s) resisted = mat3_add_scaled(resisted, -1 / (u * u), mat3_outer(slip, slip));
        memset(out, 0, sizeof *out * (size_t)packed_size(term->shape.nodes));
        jacobian_add_hessian(out, &gap, mat3_scale(stiffness, resisted), &gap);
        jacobian_add_second_order(out, &gap, force);
    }
}

static void evaluate(double *out, const Term *term, Batch batch, Order order) {
    for (int e = 0; e < batch.count; e++, out += order_stride(order, term->shape.nodes))
        evaluate_collision(out, term, (const Collision *)term->data + batch.elements[e], batch.x,
                           order);
}

const Kernel friction_kernel = {.evaluate = evaluate};
