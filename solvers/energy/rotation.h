// A rigid body's rotation within one time step. Its unknown is θ = dt ω, and its orientation
// becomes normalise(q + θ q / 2) (Macklin et al. 2020), which carries an arm r to r + s u with
//     u = θ × r + θ × (θ × r) / 2,   s = 1 / (1 + |θ|² / 4).
#ifndef PPN_ENERGY_ROTATION_H
#define PPN_ENERGY_ROTATION_H

#include "solvers/base/vec3.h"

static inline double rotation_scale(Vec3 theta) {
    return 1 / (1 + vec3_squared(theta) / 4);
}

static inline Vec3 rotation_offset(Vec3 theta, Vec3 arm) {
    const Vec3 across = vec3_cross(theta, arm);
    return vec3_add_scaled(across, 0.5, vec3_cross(theta, across));
}

static inline Vec3 rotate(Vec3 theta, Vec3 arm) {
    return vec3_add_scaled(arm, rotation_scale(theta), rotation_offset(theta, arm));
}

// The matrix of rotate().
Mat3 rotation_matrix(Vec3 theta);
// A change dθ turns the body further by this times dθ: s (I + [θ]× / 2).
Mat3 rotation_lever(Vec3 theta);
// θ turns by 2 atan(|θ| / 2). This times an axis of the length `angle` turns by that angle, or by
// nearly the half turn that no θ reaches.
double rotation_stretch(double angle);
// The axis of a rotation matrix, as long as its angle.
Vec3 rotation_vector(Mat3 rotation);

Mat3 rotation_jacobian(Vec3 theta, Vec3 arm);            // of rotate(), by θ
Mat3 rotation_hessian(Vec3 theta, Vec3 arm, Vec3 force); // of force · rotate(), by θ

#endif
