#include "solvers/contact/friction.h"

#include <string.h>

#include "solvers/contact/barrier.h"
#include "solvers/contact/lever.h"

static void evaluate_touch(double *out, const Term *term, const Touch *touch, const Vec3 *x,
                           Order order) {
    const TouchContext *const context = term->context;
    const double distance = vec3_norm(touch->gap), s = context->stick_slip;
    const double limit = -touch_friction(context->surface, touch->vertices, touch->split) *
                         barrier_at(context, distance).slope;
    const Vec3 normal = vec3_scale(1 / distance, touch->gap);
    Lever gap;
    lever_init(&gap, context, touch, touch->weights, x);
    lever_use_velocity(&gap);
    const Vec3 slip = vec3_add_scaled(gap.value, -vec3_dot(gap.value, normal), normal);
    const double u = vec3_norm(slip), stiffness = limit / greater(u, s);
    const Vec3 force = vec3_scale(stiffness, slip);

    if (order == ORDER_ENERGY) {
        *out = u < s ? stiffness * u * u / 2 : limit * (u - s / 2);
        return;
    }
    lever_differentiate(&gap);
    if (order == ORDER_GRADIENT) {
        Mode gradient = {0};
        lever_pull(&gradient, &gap, force);
        memcpy(out, gradient.at, sizeof(Vec3) * (size_t)term->shape.nodes);
    } else {
        Mat3 resisted = mat3_add_scaled(mat3_diagonal(1), -1, mat3_outer(normal, normal));
        if (u >= s) resisted = mat3_add_scaled(resisted, -1 / (u * u), mat3_outer(slip, slip));
        memset(out, 0, sizeof *out * (size_t)packed_size(term->shape.nodes));
        lever_couple(out, &gap, mat3_scale(stiffness, resisted), &gap);
        lever_curve(out, &gap, force);
    }
}

static void evaluate(double *out, const Term *term, Batch batch, Order order) {
    for (int e = 0; e < batch.count; e++, out += order_stride(order, term->shape.nodes))
        evaluate_touch(out, term, (const Touch *)term->data + batch.elements[e], batch.x, order);
}

const Kernel friction_kernel = {.evaluate = evaluate};
