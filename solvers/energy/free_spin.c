#include "solvers/energy/free_spin.h"

#include "solvers/energy/rotation.h"

enum { ITERATIONS = 6, MAX_STAGES = 1000 };

#define ROUND 1e-9 // of the inertia
#define KEPT_ENERGY 1e-7
#define STAGE_ANGLE 0.25 // rad

bool inertia_is_round(Mat3 inertia) {
    const double mean = mat3_trace(inertia) / 3;
    const Mat3 rest = mat3_add(inertia, mat3_diagonal(-mean));
    for (int row = 0; row < 3; row++)
        if (vec3_max_norm(mat3_row(rest, row)) > ROUND * mean) return false;
    return true;
}

// Newton's method on J θ = (L + rotate(−θ, L)) / 2: the mean of the momentum as the body sees it.
static Vec3 refine(Vec3 theta, Mat3 inertia, Vec3 momentum) {
    for (int i = 0; i < ITERATIONS; i++) {
        const Vec3 back = vec3_scale(-1, theta);
        const Vec3 residual = vec3_add_scaled(mat3_apply(inertia, theta), -0.5,
                                              vec3_add(momentum, rotate(back, momentum)));
        const Mat3 slope = mat3_add_scaled(inertia, 0.5, rotation_jacobian(back, momentum));
        theta = vec3_sub(theta, mat3_solve(slope, residual));
    }
    return theta;
}

// dt ω after a rotation without torque, in the body's frame at its start.
static Vec3 unforced_spin(Mat3 inertia, Vec3 momentum, Vec3 theta) {
    return mat3_solve(inertia, rotate(vec3_scale(-1, theta), momentum));
}

// A long rotation has several solutions, so it is reached in stages from a short one.
Vec3 free_rotation(Mat3 inertia, Vec3 spin) {
    const int stages = 1 + (int)lesser(vec3_norm(spin) / STAGE_ANGLE, MAX_STAGES);
    const Vec3 momentum = mat3_apply(inertia, spin);
    Vec3 theta = vec3_scale(1.0 / stages, spin);
    for (int stage = 1; stage <= stages; stage++)
        theta = refine(theta, inertia, vec3_scale((double)stage / stages, momentum));
    const Vec3 after = unforced_spin(inertia, momentum, theta);
    const double energy = vec3_dot(spin, momentum);
    if (fabs(vec3_dot(after, mat3_apply(inertia, after)) - energy) <= KEPT_ENERGY * energy)
        return theta;
    // Several radians a step can lose the solution. A rotation about the momentum keeps both too.
    return vec3_scale(energy / vec3_squared(momentum), momentum);
}

Vec3 free_spin(Mat3 inertia, Vec3 velocity, double time) {
    const Vec3 spin = vec3_scale(time * rotation_stretch(time * vec3_norm(velocity)), velocity);
    return unforced_spin(inertia, mat3_apply(inertia, velocity), free_rotation(inertia, spin));
}

// The torque's share is added in the body's frame. Added to the momentum in the world's, some of it
// would fall on a slender body's long axis, which has almost no inertia.
Vec3 spin_after(Mat3 inertia, Vec3 spin, Vec3 free, Vec3 theta) {
    const Vec3 unforced = unforced_spin(inertia, mat3_apply(inertia, spin), free);
    return rotate(theta, vec3_add(unforced, vec3_sub(theta, free)));
}
