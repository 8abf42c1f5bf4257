// Finding a layer of vertices that a comparison was meant to treat alike, but that rounding has
// scattered about its bound.
#ifndef PPN_LOADER_LAYERS_H
#define PPN_LOADER_LAYERS_H

#include "scenes/support/condition.h"

// Lengths of one body.
typedef struct Resolution {
    double size;                  // the diagonal of its bounds
    double reach;                 // its largest coordinate, before or after the transform
    double slack;                 // the round-off in a coordinate
    ARRAY(double) shortest_edges; // at each vertex
} Resolution;

// The vertices that come near the bound of each of a condition's tests.
typedef struct Approaches {
    ARRAY(struct Approach) near;
    ARRAY(struct Tally) tallies; // one a test
    ARRAY(double) margins;
} Approaches;

ppn_status approaches_start(Approaches *approaches, const Condition *condition);
// After the condition has been evaluated at that vertex.
ppn_status approaches_add(Approaches *approaches, const Condition *condition,
                          const Resolution *resolution, size_t vertex);
void approaches_free(Approaches *approaches);

// Gives margins for condition_widen, and the width of the widest layer. Leaves both alone if there
// is no such layer.
void layers_find(const double **margins, double *width, Approaches *approaches,
                 const Condition *condition, const Resolution *resolution);

#endif
