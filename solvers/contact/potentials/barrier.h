// The barrier on a collision's distance d, times IPC's mollifier for nearly parallel edges.
//     cubic: k (d̂ − d)³ / 3        log: −k d̂ (d̂ − d)² log(d / d̂) / 3
//     inverse: the cubic times (d̂ / d)². It holds any load with one k, and a pair with a shorter
//     reach than the world's has the same energy at the same share of that reach.
#ifndef PPN_POTENTIALS_BARRIER_H
#define PPN_POTENTIALS_BARRIER_H

#include "solvers/contact/narrow_phase/collision.h"

// A function's value, and its first and second derivative.
typedef struct Jet {
    double value, slope, curvature;
} Jet;

Jet barrier_at(const CollisionContext *context, double reach, double distance); // reach is d̂

// Its records are Collisions found at the current positions, and its context a CollisionContext.
DECLARE_KERNEL(const Kernel, barrier_kernel);

#endif
