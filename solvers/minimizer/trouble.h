// Which nodes a local minimisation frees.
#ifndef PPN_MINIMIZER_TROUBLE_H
#define PPN_MINIMIZER_TROUBLE_H

#include "solvers/system/system.h"

// A zeroed one is ready.
typedef struct Trouble {
    ARRAY(bool) marked, seeds;
    IndexArray degrees; // in the matrix's changing layer
} Trouble;

// Unmarks all nodes.
ppn_status trouble_clear(Trouble *trouble, const System *system);
// These mark more nodes, and return the share of all that is then marked.
double trouble_add_moving(Trouble *trouble, const System *system, const Vec3 *step);
double trouble_add_unbalanced(Trouble *trouble, const System *system); // by the system's gradient
double trouble_add_neighbours(Trouble *trouble, const Matrix *matrix);
void trouble_free(Trouble *trouble);

#endif
