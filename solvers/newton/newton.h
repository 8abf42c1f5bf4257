// The one Newton loop. It calls the solver's parts through their tables, and names none.
#ifndef PPN_NEWTON_NEWTON_H
#define PPN_NEWTON_NEWTON_H

#include "solvers/newton/workspace.h"

// Minimises from x, for which the problem's terms must be set. Adds to the counts in `result`,
// which `newton->watch` must be charging.
ppn_status newton_minimize(ppn_result *result, Vec3 *x, Newton *newton,
                           const ppn_observer *observer);

#endif
