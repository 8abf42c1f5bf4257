// Sparse factorisations of a Matrix, by CHOLMOD on one thread.
#ifndef PPN_LINALG_CHOLESKY_H
#define PPN_LINALG_CHOLESKY_H

#include <cholmod.h>

#include "solvers/linalg/matrix.h"

typedef enum Factorization {
    FACTOR_LLT,  // leaves at the first pivot that is not positive
    FACTOR_LDLT, // takes pivots of either sign
} Factorization;

// Stays where it was initialised: CHOLMOD keeps pointers into it.
typedef struct Cholesky {
    cholmod_common common;
    cholmod_sparse *lower; // whole blocks; CHOLMOD ignores what is above the diagonal
    cholmod_factor *factor;
    cholmod_dense *solution, *workspace[2];
    bool finite; // CHOLMOD would not report a NaN pivot
    int64_t analyses;
    IndexArray added; // row and column of each analysed block of the changing layer
} Cholesky;

// Refuses a library that may lay out its structs otherwise than the header did.
ppn_status cholesky_check_version(ppn_error *error);

void cholesky_init(Cholesky *cholesky, Factorization kind);
void cholesky_free(Cholesky *cholesky);
void cholesky_forget_pattern(Cholesky *cholesky);

// Copies the matrix. Analyses it only if it has a block that the last analysed pattern lacks.
ppn_status cholesky_load(Cholesky *cholesky, const Matrix *matrix);
// Analyses the fixed layer with these blocks beside it, as `added` lists them. They take the place
// of the matrix's changing layer.
ppn_status cholesky_analyze_with(Cholesky *cholesky, Matrix *matrix, const IndexArray *added);
// Factorises the loaded matrix plus shift · I.
ppn_status cholesky_factor(bool *factored, Cholesky *cholesky, double shift);
// All three stages of solving H step = −gradient.
ppn_status cholesky_solve(bool *solved, Vec3 *step, Cholesky *cholesky, const Matrix *matrix,
                          const Vec3 *gradient);

#endif
