// Time integrators. Each turns a time step into a minimisation whose inertia is
//     (x − x̃)ᵀ M (x − x̃) / (2 h²)
// by choosing x̃ and h, and finds the velocities from the minimum.
#ifndef PPN_INTEGRATORS_INTEGRATOR_H
#define PPN_INTEGRATORS_INTEGRATOR_H

#include "solvers/parts/instance.h"

// By node. For a rigid body's rotation, they hold angles and the angular velocity.
typedef struct Kinematics {
    size_t count;
    double dt;
    Vec3 *velocities;
    Vec3 *coasting;    // x̃ − x, with x the step's start
    const Vec3 *moves; // from x to the minimum
} Kinematics;

struct ppn_integrator {
    Part part; // its keys are the world's, and its memory is saved with the state
    // Sets `coasting` and h, which is ∞ for no inertia. A step that fails is predicted again.
    ppn_status (*predict)(double *h, Instance *self, const Kinematics *nodes);
    // Sets `velocities`, after a step that converged.
    void (*update)(Instance *self, const Kinematics *nodes);
};

const ppn_integrator *integrator_of(const ppn_world *world);

// x̃ = x + dt v
static inline void coast(const Kinematics *nodes) {
    for (size_t i = 0; i < nodes->count; i++)
        nodes->coasting[i] = vec3_scale(nodes->dt, nodes->velocities[i]);
}

#endif
