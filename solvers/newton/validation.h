// The validation solves, which are the same tests of convergence whatever the parts. Each replaces
// newton->step.
#ifndef PPN_NEWTON_VALIDATION_H
#define PPN_NEWTON_VALIDATION_H

#include "solvers/newton/workspace.h"

// The Newton step with every element clamped. It lies on the same side of the tolerance as the
// exact one does.
ppn_status validation_solve(bool *found, Newton *newton);

// The Newton step with no element projected, if that matrix is positive definite.
ppn_status validation_solve_unprojected(bool *definite, Newton *newton);
// If it was not: a direction of negative curvature, with |step|∞ = 1.
ppn_status validation_find_descent(bool *found, Newton *newton);

#endif
