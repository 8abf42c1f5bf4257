// No inertia: each time step ends at rest, in equilibrium.
#include "solvers/integrators/integrator.h"

static Scheme scheme(double length, double before) {
    (void)length, (void)before;
    return (Scheme){.h = INFINITY};
}

const ppn_integrator integrator_quasistatic = {{PART_INTEGRATOR, .name = "quasistatic"}, 1, scheme};
