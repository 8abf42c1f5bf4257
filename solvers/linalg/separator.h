// Cutting a graph in two by taking out few vertices.
#ifndef PPN_LINALG_SEPARATOR_H
#define PPN_LINALG_SEPARATOR_H

#include "solvers/linalg/graph.h"

// No edge joins the left to the right.
typedef enum CutSide { SIDE_LEFT, SIDE_RIGHT, SIDE_SEPARATOR, SIDE_COUNT } CutSide;

// Gives each vertex of a graph that has some its side. The result depends on the graph alone. A
// side may stay empty, as it must in a clique.
ppn_status separator_find(CutSide *sides, const Graph *graph);

#endif
