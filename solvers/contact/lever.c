#include "solvers/contact/lever.h"

#include "solvers/energy/rotation.h"

void lever_init(Lever *lever, const TouchContext *context, const Touch *touch,
                const double coefficients[4], const Vec3 *x) {
    // The coefficients sum to 0, so any origin will do, and a near one loses fewer digits.
    const Vec3 origin = context->positions[touch->vertices[0]];
    lever->value = (Vec3){0, 0, 0};
    lever->moving = lever->turning = 0;
    lever->sweeping = false;
    for (int i = 0; i < touch->count; i++) {
        const SurfaceVertex *const vertex = &context->surface->vertices.items[touch->vertices[i]];
        const double c = coefficients[i];
        lever->value = vec3_add_scaled(lever->value, c,
                                       vec3_sub(context->positions[touch->vertices[i]], origin));
        if (vertex->mobility == MOBILITY_CONSTANT) continue;
        const bool same_body =
            vertex->mobility == MOBILITY_RIGID && lever->turning > 0 && i != touch->split;
        if (same_body) {
            lever->shares[lever->moving - 1] += c;
            lever->arms[lever->turning - 1] =
                vec3_add_scaled(lever->arms[lever->turning - 1], c, vertex->arm);
            continue;
        }
        lever->shares[lever->moving++] = c;
        if (vertex->mobility == MOBILITY_RIGID) {
            lever->thetas[lever->turning] = x[vertex->node + 1];
            lever->arms[lever->turning++] = vec3_scale(c, vertex->arm);
        }
    }
}

void lever_use_velocity(Lever *lever) {
    lever->sweeping = true;
    for (int r = 0; r < lever->turning; r++) {
        const Vec3 theta = lever->thetas[r], arm = lever->arms[r];
        lever->value =
            vec3_add(lever->value, vec3_sub(sweep(theta, arm), vec3_sub(turn(theta, arm), arm)));
    }
}

void lever_differentiate(Lever *lever) {
    for (int r = 0; r < lever->turning; r++)
        lever->jacobians[r] =
            (lever->sweeping ? sweep_jacobian : turn_jacobian)(lever->thetas[r], lever->arms[r]);
}

void lever_pull(Mode *mode, const Lever *lever, Vec3 force) {
    for (int a = 0; a < lever->moving; a++)
        mode->at[a] = vec3_add_scaled(mode->at[a], lever->shares[a], force);
    Vec3 *const torques = mode->at + lever->moving;
    for (int r = 0; r < lever->turning; r++)
        torques[r] = vec3_add(torques[r], mat3_apply(mat3_transpose(lever->jacobians[r]), force));
}

static inline void add_block(double *block, double scale, const Mat3 *values) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) block[3 * i + j] += scale * values->m[i][j];
}

void lever_couple(double *hessian, const Lever *a, Mat3 stiffness, const Lever *b) {
    Mat3 turned[2];
    for (int r = 0; r < b->turning; r++) turned[r] = mat3_product(stiffness, b->jacobians[r]);
    for (int i = 0; i < a->moving; i++) {
        for (int j = i; j < b->moving; j++, hessian += 9)
            add_block(hessian, a->shares[i] * b->shares[j], &stiffness);
        for (int r = 0; r < b->turning; r++, hessian += 9)
            add_block(hessian, a->shares[i], &turned[r]);
    }
    for (int i = 0; i < a->turning; i++)
        for (int r = i; r < b->turning; r++, hessian += 9) {
            const Mat3 block = mat3_product(mat3_transpose(a->jacobians[i]), turned[r]);
            add_block(hessian, 1, &block);
        }
}

void lever_curve(double *hessian, const Lever *lever, Vec3 force) {
    for (int r = 0; r < lever->turning; r++) {
        const int row = 3 * (lever->moving + r);
        const Mat3 block = (lever->sweeping ? sweep_hessian : turn_hessian)(lever->thetas[r],
                                                                            lever->arms[r], force);
        add_block(hessian + packed_index(lever->moving + lever->turning, row, row), 1, &block);
    }
}

void mode_couple(double *hessian, int nodes, double scale, const Mode *a, const Mode *b) {
    for (int i = 0; i < nodes; i++)
        for (int j = i; j < nodes; j++, hessian += 9) {
            const Mat3 block = mat3_outer(vec3_scale(scale, a->at[i]), b->at[j]);
            add_block(hessian, 1, &block);
        }
}
