// Solving with a supernodal LLᵀ. CHOLMOD's own solve has one thread, and it is most of the work of
// a method that keeps its factor.
#ifndef PPN_LINALG_SUBSTITUTION_H
#define PPN_LINALG_SUBSTITUTION_H

#include "solvers/base/vec3.h"
#include "solvers/linalg/suitesparse.h"
#include "solvers/linalg/tree_split.h"

// A zeroed one is ready.
typedef struct Substitution {
    const cholmod_factor *symbolic; // of the nodes
    TreeSplit split;                // of the supernodes
    IndexArray owners;              // each node's supernode
    IndexArray targets;             // the supernodes' rows; where they spill, plus the node count
    ARRAY(Vec3) x;                  // by rank, and then the spills
    ARRAY(Vec3) rows[TRUNK];        // of the supernode in hand, for each half
} Substitution;

ppn_status substitution_prepare(Substitution *solve, const cholmod_factor *symbolic);
void substitution_free(Substitution *solve);

// x ← (L Lᵀ)⁻¹ x. `values` are those of the factor with three rows and columns a node.
void substitution_run(Substitution *solve, const double *values, int threads);

#endif
