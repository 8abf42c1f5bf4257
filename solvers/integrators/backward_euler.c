// Backward Euler, the paper's integrator: Δx = dt v and Δv = dt a.
#include "solvers/integrators/integrator.h"

static Scheme scheme(double length, double before) {
    (void)before;
    return (Scheme){.h = length};
}

const ppn_integrator integrator_backward_euler = {
    {PART_INTEGRATOR, .name = "backward-euler"}, 1, scheme};
