// A problem over some of another's nodes, with the others held where they are. It has the elements
// at those nodes, and calls their own kernels.
#ifndef PPN_SYSTEM_EXCERPT_H
#define PPN_SYSTEM_EXCERPT_H

#include "solvers/system/problem.h"

// The elements that a term of the excerpt takes from the whole one.
typedef struct Taken {
    const Term *whole;
    const Vec3 *x;
    IndexArray elements, nodes;
} Taken;

// Stays where it was opened. A zeroed one is ready.
typedef struct Excerpt {
    Problem problem;
    const Problem *whole;
    IndexArray nodes;  // of the whole, ascending
    IndexArray places; // of each node of the whole among those, or HELD_NODE
    NodeArray x, rest;
    ARRAY(Mat3) mass;
    NodeArray trial, step; // over the whole's nodes
    ARRAY(Term) terms;
    ARRAY(Taken) taken;
    int threads;
} Excerpt;

// Takes the nodes that are marked. The whole's changing terms must be set for x.
ppn_status excerpt_open(Excerpt *excerpt, const Problem *whole, const Vec3 *x, const bool *marked,
                        int threads);
// Moves the whole's nodes to excerpt->x, and sets its changing terms there. After a failure, of
// excerpt_open too, call it with NULL.
ppn_status excerpt_close(Vec3 *x, Excerpt *excerpt);
void excerpt_free(Excerpt *excerpt);

#endif
