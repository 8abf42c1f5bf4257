// The barrier on a touch's distance d, times IPC's mollifier for nearly parallel edges.
//     cubic: k (d̂ − d)³ / 3        log: −k d̂ (d̂ − d)² log(d / d̂) / 3
#ifndef PPN_CONTACT_BARRIER_H
#define PPN_CONTACT_BARRIER_H

#include "solvers/contact/touch.h"

// A function's value, and its first and second derivative.
typedef struct Jet {
    double value, slope, curvature;
} Jet;

Jet barrier_at(const TouchContext *context, double distance);

// Its records are Touches found at the current positions, and its context a TouchContext.
extern const Kernel barrier_kernel;

#endif
