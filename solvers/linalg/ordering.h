// The order in which a factorisation eliminates the nodes: choosing it, and keeping it while
// contacts change. Every `pattern` here is a lower triangle with an entry for each block.
#ifndef PPN_LINALG_ORDERING_H
#define PPN_LINALG_ORDERING_H

#include "solvers/linalg/elimination_tree.h"

// A zeroed one has no order yet.
typedef struct Ordering {
    bool by_amd; // to measure what dissection gains
    EliminationTree tree;
    double work;      // of a factorisation, with the pattern that was ordered
    double allowance; // the work that may yet be lost before ordering again is cheaper
} Ordering;

// Orders by CHOLMOD's nested dissection.
ppn_status ordering_renew(Ordering *ordering, cholmod_sparse *pattern, cholmod_common *common);
// Replaces *symbolic by an analysis of the pattern, which may have changed since it was ordered.
ppn_status ordering_analyze(cholmod_factor **symbolic, const Ordering *ordering,
                            cholmod_sparse *pattern, cholmod_common *common);

// True if one more factorisation in this order would bring the loss above the cost of a new one.
bool ordering_is_stale(const Ordering *ordering, const cholmod_factor *symbolic);
// Accounts for a whole factorisation.
void ordering_charge(Ordering *ordering, const cholmod_factor *symbolic);

// A reader that breaks is left with no order.
ppn_status ordering_code(Codec *codec, Ordering *ordering, int32_t node_count);

#endif
