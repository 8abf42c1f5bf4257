// Time integrators. Each is a backward formula over a substep and the one before it,
//     Δx = ρ Δx_before + h v,   Δv = ρ Δv_before + h a,
// with the velocity v and the acceleration a at the substep's end. That is a minimisation whose
// inertia is (x − x̃)ᵀ M (x − x̃) / (2 h²); stepper/kinematics.h finds x̃.
#ifndef PPN_INTEGRATORS_INTEGRATOR_H
#define PPN_INTEGRATORS_INTEGRATOR_H

#include "solvers/parts/part.h"

typedef struct Scheme {
    double h;      // ∞ for no inertia
    double memory; // ρ
} Scheme;

struct ppn_integrator {
    Part part;
    int order;
    // `before` is 0 if the substep before is to be forgotten, as at the start and after an impact.
    Scheme (*scheme)(double length, double before);
};

const ppn_integrator *integrator_at(size_t index); // NULL past the last that a scene can name

extern const ppn_integrator integrator_backward_euler, integrator_bdf2, integrator_quasistatic;

#endif
