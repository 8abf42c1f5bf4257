// The passes of a CG iteration on one thread, over a simulation's matrix. The functions that take
// `void *` are those of a Runner, whose context is the ppn_sim.
#ifndef PPN_BENCH_PASSES_H
#define PPN_BENCH_PASSES_H

#include "solvers/sim/sim.h"

// A node's part of the fixed vector v.
Vec3 passes_input(int32_t node);

// Those of the last solve by PCG, in its precision.
CgVectors *passes_vectors(ppn_sim *sim);

// Makes v the next search direction.
void passes_prepare(void *sim);
// Leaves H v in q. As in CG, the same pass updates x and p, and finds the curvature.
void passes_multiply(void *sim);
// All of an iteration.
void passes_iterate(void *sim);

// What passes_multiply must move in double precision: the matrix read once, and x, p and q read and
// written once.
double passes_bytes(const Matrix *matrix);

// About as much for each node of a box's mesh, to choose sizes by.
enum { PASSES_BYTES_A_NODE = 740 };

#endif
