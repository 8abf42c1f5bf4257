// Showing an observer the matrix of the current iteration.
#ifndef PPN_NEWTON_INSPECTOR_H
#define PPN_NEWTON_INSPECTOR_H

#include "solvers/newton/workspace.h"

// Call once the iteration's step is known: the observer may assemble the matrix anew.
void inspector_show(Newton *newton, const ppn_observer *observer, int32_t iteration);

#endif
