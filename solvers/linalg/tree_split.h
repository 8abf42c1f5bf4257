// An elimination tree in three parts, so that two threads can share a triangular solve. Neither
// half depends on the other, and the trunk lies above both. The parts depend on the tree alone.
#ifndef PPN_LINALG_TREE_SPLIT_H
#define PPN_LINALG_TREE_SPLIT_H

#include "solvers/base/array.h"
#include "solvers/base/parallel.h"

typedef enum TreePart { FIRST_HALF, SECOND_HALF, TRUNK, TREE_PARTS } TreePart;

typedef struct Limb {
    int32_t parent; // a later limb; for a root, the number of limbs
    double weight;

    TreePart part;
    double above; // the weight of its ancestors
} Limb;

// A zeroed one is ready.
typedef struct TreeSplit {
    ARRAY(Limb) limbs;
    IndexArray order;         // the limbs part by part, each ascending
    Range ranges[TREE_PARTS]; // in that order
} TreeSplit;

// Give each limb its parent and weight first. A postorder splits best.
ppn_status tree_split(TreeSplit *split);
void tree_split_free(TreeSplit *split);

// Both halves add to the trunk. So the second adds to a copy, which is merged in afterwards.
static inline bool tree_split_spills(const TreeSplit *split, int32_t from, int32_t to) {
    return split->limbs.items[from].part == SECOND_HALF && split->limbs.items[to].part == TRUNK;
}

#endif
