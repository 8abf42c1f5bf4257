// Cutting the mesh into aggregates: small, connected sets of nodes that lie close together at rest.
#ifndef PPN_LINEAR_AGGREGATES_H
#define PPN_LINEAR_AGGREGATES_H

#include "solvers/linalg/matrix.h"

// Lone nodes, such as those of rigid bodies, are in no aggregate.
typedef struct Aggregates {
    int32_t count;
    IndexArray of_node;       // `count` for a node that is in none
    IndexArray starts, nodes; // those of aggregate a are from starts[a] up to starts[a + 1]
} Aggregates;

// Of about `size` nodes each. They depend only on the matrix's fixed layer and rest positions.
ppn_status aggregates_make(Aggregates *aggregates, const Matrix *matrix, int32_t size);
void aggregates_free(Aggregates *aggregates);

#endif
