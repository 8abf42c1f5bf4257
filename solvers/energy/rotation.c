#include "solvers/energy/rotation.h"

Mat3 rotation_jacobian(Vec3 theta, Vec3 arm) {
    // ∂u/∂θ = −[r]× + ((θ · r) I + θ rᵀ) / 2 − r θᵀ, and ∇s = −s² θ / 2.
    const double s = rotation_scale(theta);
    Mat3 jacobian = mat3_add_scaled(mat3_diagonal(0.5 * vec3_dot(theta, arm)), -1, mat3_cross(arm));
    jacobian = mat3_add_scaled(jacobian, 0.5, mat3_outer(theta, arm));
    jacobian = mat3_add_scaled(
        jacobian, -1, mat3_outer(vec3_add_scaled(arm, s / 2, rotation_offset(theta, arm)), theta));
    return mat3_scale(s, jacobian);
}

static Mat3 symmetric_outer(Vec3 a, Vec3 b) {
    return mat3_add(mat3_outer(a, b), mat3_outer(b, a));
}

Mat3 rotation_hessian(Vec3 theta, Vec3 arm, Vec3 force) {
    // The product rule on s · φ, with φ = force · u and ∇²s = (s³ θθᵀ − s² I) / 2.
    const double s = rotation_scale(theta), phi = vec3_dot(force, rotation_offset(theta, arm)),
                 along = vec3_dot(force, arm);
    Vec3 slope = vec3_add_scaled(vec3_cross(arm, force), -along, theta); // ∇φ
    slope = vec3_add_scaled(slope, 0.5 * vec3_dot(theta, arm), force);
    slope = vec3_add_scaled(slope, 0.5 * vec3_dot(theta, force), arm);
    Mat3 hessian = mat3_add_scaled(mat3_diagonal(-s * (along + s * phi / 2)), s / 2,
                                   symmetric_outer(force, arm));
    return mat3_add_scaled(hessian, -s * s / 2,
                           symmetric_outer(theta, vec3_add_scaled(slope, -s * phi / 2, theta)));
}
