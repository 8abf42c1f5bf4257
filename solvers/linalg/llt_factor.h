// CHOLMOD's supernodal LLᵀ of the unknowns, in the shape that its analysis of the nodes gives.
#ifndef PPN_LINALG_LLT_FACTOR_H
#define PPN_LINALG_LLT_FACTOR_H

#include "solvers/base/array.h"
#include "solvers/linalg/suitesparse.h"

// The arrays outlast a change of pattern, since fresh pages are slow.
typedef struct LltFactor {
    cholmod_factor factor;                               // over the arrays
    ARRAY(Long) first_columns, row_starts, value_starts; // of each supernode, and the last's end
    ARRAY(Long) rows;
    ARRAY(double) values;
} LltFactor;

// Gives each node of a supernodal analysis three rows and columns. The values are then undefined.
ppn_status llt_factor_expand(LltFactor *llt, const cholmod_factor *symbolic);
void llt_factor_free(LltFactor *llt);

#endif
