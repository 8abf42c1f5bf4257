// The ppn_line through which a line search tries lengths. It offers only valid states.
#ifndef PPN_NEWTON_LINE_SEARCH_H
#define PPN_NEWTON_LINE_SEARCH_H

#include "solvers/newton/workspace.h"

typedef struct LineSearch {
    double length;  // 0 if the search failed
    double energy;  // at the new state
    bool by_slopes; // round-off hid that energy, so it was estimated
    double slope;   // g · Δx
    int halvings;   // lengths tried after the first
    ppn_stop failure;
} LineSearch;

// Moves x, whose energy is `energy`, along newton->step.
ppn_status line_search(LineSearch *search, Vec3 *x, Newton *newton, double energy);

// Shows x to the step filter, which sets the changing terms for it if it admits it.
ppn_status line_search_admit(bool *admitted, Newton *newton, const Vec3 *x);

#endif
