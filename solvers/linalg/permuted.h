// A Matrix as it is factorised: the lower triangle, by columns, with the nodes in the order of
// elimination.
#ifndef PPN_LINALG_PERMUTED_H
#define PPN_LINALG_PERMUTED_H

#include "solvers/linalg/matrix.h"
#include "solvers/linalg/suitesparse.h"

// Where a block of the permuted matrix comes from.
typedef struct BlockSource {
    int32_t block;
    bool transposed; // its nodes have changed their order
} BlockSource;

typedef struct Permuted {
    cholmod_sparse lower; // over the arrays; whole blocks, of which CHOLMOD ignores the upper part
    ARRAY(Long) starts, rows;
    ARRAY(double) values;
    ARRAY(BlockSource) sources;
    IndexArray ranks;   // of each node in the order
    IndexArray heights; // by rank, the blocks in a node's columns
} Permuted;

// Lays out the matrix's pattern. Rows are not sorted.
ppn_status permuted_arrange(Permuted *permuted, const Matrix *matrix, const Long *order);
// Copies the values of a matrix that has that pattern. False unless all are finite.
bool permuted_fill(Permuted *permuted, const Matrix *matrix);
void permuted_free(Permuted *permuted);

#endif
