// A node held to a target under a constant force: k/2 |x − target|² − force · (x − target).
// Lumped inertia with gravity is one, with k = m / dt² and the target x̃. A pin is another.
#ifndef PPN_ENERGY_SPRING_H
#define PPN_ENERGY_SPRING_H

#include "solvers/newton/problem.h"

typedef struct Spring {
    double stiffness;
    Vec3 target;
    Vec3 force;
} Spring;

Term spring_term(void);

#endif
