// The chain rule from a touch's points to its nodes.
//
// Barrier and friction depend on the points only through a few sums Σ ci pi, such as the gap or an
// edge. A Lever is the derivative L of one such sum by the nodes: a multiple of I for a node that
// translates, and a 3 × 3 matrix for a rigid body's turn.
#ifndef PPN_CONTACT_LEVER_H
#define PPN_CONTACT_LEVER_H

#include "solvers/contact/touch.h"

typedef struct Lever {
    Vec3 value;          // the sum itself
    int moving, turning; // how many nodes of each kind
    double shares[4];
    Vec3 thetas[2], arms[2];
    Mat3 jacobians[2];
    bool sweeping;
} Lever;

// One vector for each node.
typedef struct Mode {
    Vec3 at[MAX_TOUCH_NODES];
} Mode;

void lever_init(Lever *lever, const TouchContext *context, const Touch *touch,
                const double coefficients[4], const Vec3 *x);

// Makes each turn count by the velocity that it ends with, and not by the chord that it covers.
void lever_use_velocity(Lever *lever);

// Finds L, which the functions below need and an energy does not.
void lever_differentiate(Lever *lever);

// mode += Lᵀ force
void lever_pull(Mode *mode, const Lever *lever, Vec3 force);
// hessian += Laᵀ stiffness Lb, in the blocks that are stored
void lever_couple(double *hessian, const Lever *a, Mat3 stiffness, const Lever *b);
// hessian += the second derivative of force · value, which only turns have
void lever_curve(double *hessian, const Lever *lever, Vec3 force);
// hessian += scale · a bᵀ, in the blocks that are stored
void mode_couple(double *hessian, int nodes, double scale, const Mode *a, const Mode *b);

#endif
