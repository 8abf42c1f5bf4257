// Backward Euler, the paper's integrator: x̃ = x + dt v, h = dt, and then v = Δx / dt.
#include "solvers/integrators/integrator.h"

static ppn_status predict(double *h, Instance *self, const Kinematics *nodes) {
    (void)self;
    coast(nodes);
    *h = nodes->dt;
    return PPN_OK;
}

static void update(Instance *self, const Kinematics *nodes) {
    (void)self;
    for (size_t i = 0; i < nodes->count; i++)
        nodes->velocities[i] = vec3_scale(1 / nodes->dt, nodes->moves[i]);
}

const ppn_integrator backward_euler = {
    {PART_INTEGRATOR, .name = "backward-euler"}, predict, update};
