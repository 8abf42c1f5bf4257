// No inertia: each time step ends at rest, in equilibrium.
#include "solvers/integrators/integrator.h"

static ppn_status predict(double *h, Instance *self, const Kinematics *nodes) {
    (void)self;
    coast(nodes);
    *h = INFINITY;
    return PPN_OK;
}

static void update(Instance *self, const Kinematics *nodes) {
    (void)self;
    for (size_t i = 0; i < nodes->count; i++) nodes->velocities[i] = (Vec3){0, 0, 0};
}

const ppn_integrator quasistatic = {{PART_INTEGRATOR, .name = "quasistatic"}, predict, update};
