// Nested dissection (George 1973): eliminate both sides of a separator before it, and so on within
// each side. METIS would do it, but draws from rand(), which the whole process shares.
#ifndef PPN_LINALG_DISSECTION_H
#define PPN_LINALG_DISSECTION_H

#include "solvers/linalg/graph.h"

// Gives each vertex the stage at which to eliminate it, from 0 and without gaps. A stage is a
// separator, or a piece too small to cut, and the order within it is left open.
ppn_status dissect(int64_t *stages, const Graph *graph);

#endif
