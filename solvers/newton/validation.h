// The validation solve: the Newton step with every element clamped, which is the same test of
// convergence whatever the parts.
#ifndef PPN_NEWTON_VALIDATION_H
#define PPN_NEWTON_VALIDATION_H

#include "solvers/newton/workspace.h"

// Replaces newton->step. It lies on the same side of the tolerance as the exact step does.
ppn_status validation_solve(bool *found, Newton *newton);

#endif
