// The built-in linear solvers and preconditioners.
#ifndef PPN_LINEAR_LINEAR_H
#define PPN_LINEAR_LINEAR_H

#include "solvers/base/codec.h"
#include "solvers/linalg/matrix.h"

extern const ppn_linear_solver linear_pcg, linear_llt;
extern const ppn_preconditioner preconditioner_block_jacobi;

// Saves the pattern that the state of `linear_llt` has analysed, or analyses it again. Its order of
// elimination outlasts time steps, and decides the rounding.
ppn_status llt_code(Codec *codec, void *state, Matrix *matrix);

#endif
