// A rigid body's spin without torque, by the implicit midpoint rule on Euler's equations. With the
// rotation of rotation.h it keeps both the angular momentum and the energy (Simo and Wong 1991).
#ifndef PPN_ENERGY_FREE_SPIN_H
#define PPN_ENERGY_FREE_SPIN_H

#include <stdbool.h>

#include "solvers/base/vec3.h"

// Whether the inertia is the same about every axis, as a cube's is. The spin then never changes.
bool inertia_is_round(Mat3 inertia);

// The rotation θ of a step that starts with this inertia and with `spin`, which is dt ω.
Vec3 free_rotation(Mat3 inertia, Vec3 spin);

// The angular velocity after so long without torque, in the body's frame at the start.
Vec3 free_spin(Mat3 inertia, Vec3 velocity, double time);

// dt ω after the body has turned by θ instead, because of a torque.
Vec3 spin_after(Mat3 inertia, Vec3 spin, Vec3 free, Vec3 theta);

#endif
