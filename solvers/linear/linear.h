// The built-in linear solvers and preconditioners.
#ifndef PPN_LINEAR_LINEAR_H
#define PPN_LINEAR_LINEAR_H

#include "ppn.h"

extern const ppn_linear_solver linear_pcg, linear_llt;
extern const ppn_preconditioner preconditioner_block_jacobi;

#endif
