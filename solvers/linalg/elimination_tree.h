// An order of elimination with its tree: a node's neighbours are all above or below it, so that
// branches fill in apart. Every `pattern` here is a lower triangle with an entry for each block.
#ifndef PPN_LINALG_ELIMINATION_TREE_H
#define PPN_LINALG_ELIMINATION_TREE_H

#include "solvers/base/codec.h"
#include "solvers/linalg/suitesparse.h"

// Both arrays go by rank in a postorder.
typedef struct EliminationTree {
    IndexArray nodes;
    IndexArray parents; // ranks; for a root, the number of nodes
} EliminationTree;

// Also gives the work of factorising in this order.
ppn_status elimination_tree_build(EliminationTree *tree, double *work, Long *order,
                                  cholmod_sparse *pattern, cholmod_common *common);
void elimination_tree_free(EliminationTree *tree);

// The tree's order, mended for a pattern that has changed since. One block between two branches
// would fill in all that is above its ends, so one end moves up to where the branches meet.
ppn_status elimination_tree_mend(Long *order, const EliminationTree *tree,
                                 const cholmod_sparse *pattern);

// A reader breaks unless it finds an empty tree, or one of `node_count` nodes.
ppn_status elimination_tree_code(Codec *codec, EliminationTree *tree, int32_t node_count);

// Of a factorisation whose columns have these heights, in operations on blocks: 27 flops each.
static inline double elimination_work(const Long *heights, size_t count) {
    double work = 0;
    for (size_t i = 0; i < count; i++) work += (double)heights[i] * (double)heights[i];
    return work;
}

#endif
