// Small problems for ppn_minimize whose answers are known.
#ifndef PPN_TESTS_COMMON_EXAMPLES_H
#define PPN_TESTS_COMMON_EXAMPLES_H

#include "ppn.h"

// The matrices of the paper's example, on the x and y of node 0:
//     A = diag(−1, 2), B = diag(2, 2), C = diag(−10, 1).
// Each has 1 for z. C also holds node 1 with the identity, so that its residual can differ from the
// others'.
typedef struct Paper {
    // The energy is scale · ½ xᵀ H x + offset. The derivatives ignore both, to mislead the solver.
    double scale, offset;
    double gradient_error, hessian_error; // added to A's first entry
    ppn_energy energies[2];
} Paper;

ppn_problem paper_ab(Paper *paper);  // one node
ppn_problem paper_abc(Paper *paper); // two nodes

// A helix of stiff springs whose nodes are tied weakly to their places, where the energy is 0.
enum { HELIX_NODES = 30, HELIX_SIZE = 3 * HELIX_NODES, HELIX_ELEMENTS = 2 * HELIX_NODES - 1 };

typedef struct Helix {
    int32_t nodes[HELIX_NODES], ends[2 * (HELIX_NODES - 1)];
    ppn_energy energies[2]; // the ties, then the springs
} Helix;

// Starts x with a part of the helix squeezed, which makes the Hessian indefinite.
ppn_problem helix_problem(Helix *helix, double x[HELIX_SIZE]);
double helix_minimum(int unknown);

#endif
