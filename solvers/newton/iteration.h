// The ppn_iteration through which a strategy sees and changes the system.
#ifndef PPN_NEWTON_ITERATION_H
#define PPN_NEWTON_ITERATION_H

#include "solvers/newton/workspace.h"

// Call after system_begin.
ppn_status iteration_begin(Newton *newton, int32_t index);

#endif
