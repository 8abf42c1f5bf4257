#include "solvers/contact/potentials/jacobian.h"

#include "solvers/energy/rotation.h"

void jacobian_init(Jacobian *jacobian, const CollisionContext *context, const Collision *collision,
                   const double coefficients[4], const Vec3 *x) {
    // The coefficients sum to 0, so any origin will do, and a near one loses fewer digits.
    const Vec3 origin = context->positions[collision->vertices[0]];
    jacobian->value = (Vec3){0, 0, 0};
    jacobian->moving = jacobian->turning = 0;
    jacobian->sweeping = false;
    for (int i = 0; i < collision->count; i++) {
        const SurfaceVertex *const vertex =
            &context->surface->vertices.items[collision->vertices[i]];
        const double c = coefficients[i];
        jacobian->value = vec3_add_scaled(
            jacobian->value, c, vec3_sub(context->positions[collision->vertices[i]], origin));
        if (vertex->mobility == MOBILITY_CONSTANT) continue;
        const bool same_body =
            vertex->mobility == MOBILITY_RIGID && jacobian->turning > 0 && i != collision->split;
        if (same_body) {
            jacobian->shares[jacobian->moving - 1] += c;
            jacobian->arms[jacobian->turning - 1] =
                vec3_add_scaled(jacobian->arms[jacobian->turning - 1], c, vertex->arm);
            continue;
        }
        jacobian->shares[jacobian->moving++] = c;
        if (vertex->mobility == MOBILITY_RIGID) {
            jacobian->thetas[jacobian->turning] = x[vertex->node + 1];
            jacobian->arms[jacobian->turning++] = vec3_scale(c, vertex->arm);
        }
    }
}

void jacobian_use_velocity(Jacobian *jacobian) {
    jacobian->sweeping = true;
    for (int r = 0; r < jacobian->turning; r++) {
        const Vec3 theta = jacobian->thetas[r], arm = jacobian->arms[r];
        jacobian->value =
            vec3_add(jacobian->value, vec3_sub(sweep(theta, arm), vec3_sub(turn(theta, arm), arm)));
    }
}

void jacobian_differentiate(Jacobian *jacobian) {
    for (int r = 0; r < jacobian->turning; r++)
        jacobian->turn_blocks[r] = (jacobian->sweeping ? sweep_jacobian : turn_jacobian)(
            jacobian->thetas[r], jacobian->arms[r]);
}

void jacobian_add_gradient(Mode *mode, const Jacobian *jacobian, Vec3 force) {
    for (int a = 0; a < jacobian->moving; a++)
        mode->at[a] = vec3_add_scaled(mode->at[a], jacobian->shares[a], force);
    Vec3 *const torques = mode->at + jacobian->moving;
    for (int r = 0; r < jacobian->turning; r++)
        torques[r] =
            vec3_add(torques[r], mat3_apply(mat3_transpose(jacobian->turn_blocks[r]), force));
}

static inline void add_block(double *block, double scale, const Mat3 *values) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) block[3 * i + j] += scale * values->m[i][j];
}

void jacobian_add_hessian(double *hessian, const Jacobian *a, Mat3 stiffness, const Jacobian *b) {
    Mat3 turned[2];
    for (int r = 0; r < b->turning; r++) turned[r] = mat3_product(stiffness, b->turn_blocks[r]);
    for (int i = 0; i < a->moving; i++) {
        for (int j = i; j < b->moving; j++, hessian += 9)
            add_block(hessian, a->shares[i] * b->shares[j], &stiffness);
        for (int r = 0; r < b->turning; r++, hessian += 9)
            add_block(hessian, a->shares[i], &turned[r]);
    }
    for (int i = 0; i < a->turning; i++)
        for (int r = i; r < b->turning; r++, hessian += 9) {
            const Mat3 block = mat3_product(mat3_transpose(a->turn_blocks[i]), turned[r]);
            add_block(hessian, 1, &block);
        }
}

void jacobian_add_second_order(double *hessian, const Jacobian *jacobian, Vec3 force) {
    for (int r = 0; r < jacobian->turning; r++) {
        const int row = 3 * (jacobian->moving + r);
        const Mat3 block = (jacobian->sweeping ? sweep_hessian : turn_hessian)(
            jacobian->thetas[r], jacobian->arms[r], force);
        add_block(hessian + packed_index(jacobian->moving + jacobian->turning, row, row), 1,
                  &block);
    }
}

void add_outer_product(double *hessian, int nodes, double scale, const Mode *a, const Mode *b) {
    for (int i = 0; i < nodes; i++)
        for (int j = i; j < nodes; j++, hessian += 9) {
            const Mat3 block = mat3_outer(vec3_scale(scale, a->at[i]), b->at[j]);
            add_block(hessian, 1, &block);
        }
}
