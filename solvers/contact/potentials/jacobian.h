// The chain rule from a collision's points to its nodes.
//
// Barrier and friction depend on the points only through a few sums Σ ci pi, such as the gap or an
// edge. A Jacobian is the derivative L of one such sum by the nodes: a multiple of I for a node
// that translates, and a 3 × 3 matrix for a rigid body's turn.
#ifndef PPN_POTENTIALS_JACOBIAN_H
#define PPN_POTENTIALS_JACOBIAN_H

#include "solvers/contact/narrow_phase/collision.h"

typedef struct Jacobian {
    Vec3 value;          // the sum itself
    int moving, turning; // how many nodes of each kind
    double shares[4];
    Vec3 thetas[2], arms[2];
    Mat3 turn_blocks[2];
    bool sweeping;
} Jacobian;

// One vector for each node.
typedef struct Mode {
    Vec3 at[MAX_COLLISION_NODES];
} Mode;

void jacobian_init(Jacobian *jacobian, const CollisionContext *context, const Collision *collision,
                   const double coefficients[4], const Vec3 *x);

// Makes each turn count by the velocity that it ends with, and not by the chord that it covers.
void jacobian_use_velocity(Jacobian *jacobian);

// Finds L, which the functions below need and an energy does not.
void jacobian_differentiate(Jacobian *jacobian);

// mode += Lᵀ force
void jacobian_add_gradient(Mode *mode, const Jacobian *jacobian, Vec3 force);
// hessian += Laᵀ stiffness Lb, in the blocks that are stored
void jacobian_add_hessian(double *hessian, const Jacobian *a, Mat3 stiffness, const Jacobian *b);
// hessian += the second derivative of force · value, which only turns have
void jacobian_add_second_order(double *hessian, const Jacobian *jacobian, Vec3 force);
// hessian += scale · a bᵀ, in the blocks that are stored
void add_outer_product(double *hessian, int nodes, double scale, const Mode *a, const Mode *b);

#endif
