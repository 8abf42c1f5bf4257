#include "solvers/integrators/integrator.h"

#include <string.h>

extern const ppn_integrator backward_euler, quasistatic;

// To add an integrator, write its file and name it here. The first is the default.
static const ppn_integrator *const INTEGRATORS[] = {&backward_euler};

const ppn_integrator *ppn_integrator_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(INTEGRATORS); i++)
        if (strcmp(INTEGRATORS[i]->part.name, name) == 0) return INTEGRATORS[i];
    return NULL;
}

const ppn_integrator *integrator_of(const ppn_world *world) {
    if (world->quasistatic) return &quasistatic;
    return world->integrator ? world->integrator : INTEGRATORS[0];
}
