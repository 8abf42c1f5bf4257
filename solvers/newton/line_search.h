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

#define ESCAPE_START 0x1p-17 // the first length of SEARCH_ESCAPE

typedef enum SearchKind {
    SEARCH_OWN, // the solver's
    SEARCH_ARMIJO,
    SEARCH_ESCAPE, // from a saddle: ever longer steps, while the energy falls
} SearchKind;

// Moves x, whose energy is `energy`, along newton->step.
ppn_status line_search(LineSearch *search, Vec3 *x, Newton *newton, double energy, SearchKind kind);

// Shows x to the step filter, which sets the changing terms for it if it admits it.
ppn_status line_search_admit(bool *admitted, Newton *newton, const Vec3 *x);

#endif
