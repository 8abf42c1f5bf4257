// The backward differentiation formula of second order: a rate is the end's slope of the parabola
// through the last three states. It damps what it cannot resolve, and is stable while each substep
// is less than 1 + √2 times as long as the one before.
#include "solvers/integrators/integrator.h"

static Scheme scheme(double length, double before) {
    if (before == 0) return (Scheme){.h = length};
    const double ratio = length / before;
    return (Scheme){length * (1 + ratio) / (1 + 2 * ratio), ratio * ratio / (1 + 2 * ratio)};
}

const ppn_integrator integrator_bdf2 = {{PART_INTEGRATOR, .name = "bdf2"}, 2, scheme};
