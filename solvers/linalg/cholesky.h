// CHOLMOD's sparse factorisations of a Matrix. Ordering and analysis work on nodes and not on
// unknowns, which is a ninth of the work.
#ifndef PPN_LINALG_CHOLESKY_H
#define PPN_LINALG_CHOLESKY_H

#include "solvers/linalg/llt_factor.h"
#include "solvers/linalg/ordering.h"
#include "solvers/linalg/permuted.h"
#include "solvers/linalg/substitution.h"

typedef enum Factorization {
    FACTOR_LLT,  // leaves at the first pivot that is not positive
    FACTOR_LDLT, // takes pivots of either sign
} Factorization;

// Stays where it was initialised: CHOLMOD keeps pointers into it.
typedef struct Cholesky {
    Factorization kind;
    cholmod_common common;
    Ordering ordering;        // with the matrix, this decides all the rest, and so the rounding
    cholmod_sparse *pattern;  // of the nodes, as last loaded
    IndexArray blocks;        // the matrix's block for each entry of the pattern
    cholmod_factor *symbolic; // of the nodes
    bool prepared;            // the permuted matrix and the factor have its shape
    Permuted permuted;
    bool finite; // a NaN pivot would go unreported
    LltFactor llt;
    cholmod_factor *ldlt;
    Substitution substitution;
    int threads; // of the matrix that was loaded
    int64_t orderings, analyses;
} Cholesky;

// Refuses a library that may lay out its structs otherwise than the header did.
ppn_status cholesky_check_version(ppn_error *error);

void cholesky_init(Cholesky *cholesky, Factorization kind);
void cholesky_free(Cholesky *cholesky);
// Saves or restores what later factorisations depend on.
ppn_status cholesky_code(Codec *codec, Cholesky *cholesky, int32_t node_count);

// Copies the matrix. Analyses it only if its pattern has changed, and orders it only if that pays.
ppn_status cholesky_load(Cholesky *cholesky, const Matrix *matrix);
// Factorises the loaded matrix plus shift · I.
ppn_status cholesky_factor(bool *factored, Cholesky *cholesky, double shift);
// Solves H step = −gradient with the last factor of FACTOR_LLT. The two may be one array.
void cholesky_substitute(Vec3 *step, Cholesky *cholesky, const Vec3 *gradient);
// All three stages of solving H step = −gradient. Needs FACTOR_LLT.
ppn_status cholesky_solve(bool *solved, Vec3 *step, Cholesky *cholesky, const Matrix *matrix,
                          const Vec3 *gradient);

#endif
