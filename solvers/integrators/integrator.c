#include "solvers/integrators/integrator.h"

#include <string.h>

#include "solvers/base/array.h"

// To add an integrator, write its file and name it here.
static const ppn_integrator *const INTEGRATORS[] = {&integrator_backward_euler, &integrator_bdf2};

const ppn_integrator *integrator_at(size_t index) {
    return index < COUNT_OF(INTEGRATORS) ? INTEGRATORS[index] : NULL;
}

const ppn_integrator *ppn_integrator_find(const char *name) {
    size_t index = 0;
    while (integrator_at(index) && strcmp(integrator_at(index)->part.name, name) != 0) index++;
    return integrator_at(index);
}
