#include "solvers/energy/rotation.h"

#define LONGEST_ANGLE 3.0

Mat3 rotation_matrix(Vec3 theta) {
    return mat3_transpose(mat3_from_rows(rotate(theta, (Vec3){1, 0, 0}),
                                         rotate(theta, (Vec3){0, 1, 0}),
                                         rotate(theta, (Vec3){0, 0, 1})));
}

Mat3 rotation_lever(Vec3 theta) {
    return mat3_scale(rotation_scale(theta),
                      mat3_add_scaled(mat3_diagonal(1), 0.5, mat3_cross(theta)));
}

double rotation_stretch(double angle) {
    return angle > 0 ? 2 * tan(lesser(angle, LONGEST_ANGLE) / 2) / angle : 1;
}

Vec3 rotation_vector(Mat3 r) {
    const Vec3 axis = {r.m[2][1] - r.m[1][2], r.m[0][2] - r.m[2][0], r.m[1][0] - r.m[0][1]};
    const double sine = vec3_norm(axis), cosine = mat3_trace(r) - 1; // twice
    return vec3_scale(sine > 0 ? atan2(sine, cosine) / sine : 0, axis);
}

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
