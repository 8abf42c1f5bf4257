// The energies of a rigid body's turn θ (see rotation.h). Its centre moves like any other node.
#ifndef PPN_ENERGY_RIGID_H
#define PPN_ENERGY_RIGID_H

#include "solvers/newton/problem.h"

// ½ (θ − target)ᵀ inertia (θ − target)
typedef struct Spin {
    Mat3 inertia; // in the world's frame at the step's start, over dt²
    Vec3 target;  // the turn that the body would make without torque
} Spin;

// k/2 |turn(θ, axis) − target|²
typedef struct AxisHold {
    double stiffness;
    Vec3 axis; // at the step's start
    Vec3 target;
} AxisHold;

Term spin_term(const Spin *spins, const int32_t *nodes, int32_t count);
Term axis_hold_term(const AxisHold *holds, const int32_t *nodes, int32_t count);

#endif
