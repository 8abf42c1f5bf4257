// The left-looking supernodal LLᵀ (Ng and Peyton 1993), made for matrices that fail and come back
// changed in a few places. It goes up the tree level by level, which meets most bad pivots before
// the costly supernodes at the top, and it keeps each supernode that a change does not reach.
//
// A supernode takes its updates in a fixed order. So the bits depend neither on what was kept nor
// on the threads.
#ifndef PPN_LINALG_SUPERNODAL_H
#define PPN_LINALG_SUPERNODAL_H

#include <stdatomic.h>

#include "solvers/linalg/permuted.h"
#include "solvers/linalg/supernodes.h"

// A zeroed one is empty.
typedef struct Supernodal {
    Supernodes plan;
    ARRAY(double) values;
    ARRAY(bool) current;       // which supernodes hold their part of the factor
    double shift;              // that they were computed with
    ARRAY(atomic_int) waiting; // each supernode's panels that are not yet assembled
    int threads;
    IndexArray places;      // for each thread, where each row is in the supernode at hand
    ARRAY(double) products; // for each thread, one update
} Supernodal;

// Forgets all values. `symbolic` must last until the next call.
ppn_status supernodal_prepare(Supernodal *factor, const cholmod_factor *symbolic, int threads);
void supernodal_free(Supernodal *factor);

// Factorises the permuted matrix plus shift · I, and clears its marks of change. False at a pivot
// that is not positive.
bool supernodal_factor(Supernodal *factor, Permuted *permuted, double shift);
// x ← (L Lᵀ)⁻¹ x
void supernodal_solve(Vec3 *x, Supernodal *factor);

#endif
