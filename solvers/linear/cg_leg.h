// One leg of a solve by conjugate gradients: iterations in one precision, from a given residual.
#ifndef PPN_LINEAR_CG_LEG_H
#define PPN_LINEAR_CG_LEG_H

#include "solvers/linear/cg_passes.h"

typedef enum LegEnd {
    LEG_GOAL,
    LEG_LIMIT,
    LEG_DRIFT,              // rounding may have moved r too far from the true residual
    LEG_NEGATIVE_CURVATURE, // along p
    LEG_UNSURE,             // rounding hides the sign of the curvature
    LEG_NOT_FINITE,
    LEG_BAD_PRECONDITIONER, // rᵀ z ≤ 0
} LegEnd;

// What one leg hands to the next. The vectors hold everything times `scale`, and so do these.
typedef struct CgProgress {
    int64_t iterations;
    double weighted; // rᵀ z when p was set; 0 starts a new p
    double squared;  // rᵀ r
    LegEnd end;
} CgProgress;

typedef struct Leg {
    CgVectors *cg;
    Vec3 *solution, *residual; // are moved on
    double scale;
    double goal; // for `squared`
    int64_t limit;
    // Applies the preconditioner if the passes cannot, from `residual` into `z`.
    ppn_linear_system *caller;
    Vec3 *z;
} Leg;

CgProgress cg_leg(const Leg *leg, CgProgress start);

#endif
