// Contact as the Newton loop sees it: terms that change with the state, and a filter on its steps.
#ifndef PPN_CONTACT_CONTACT_H
#define PPN_CONTACT_CONTACT_H

#include "solvers/contact/ccd.h"
#include "solvers/contact/narrow_phase/narrow_phase.h"
#include "solvers/contact/narrow_phase/overlap.h"

enum { CONTACT_TERMS = 2 * COLLISION_SHAPES };

// Stays where it was initialised.
typedef struct Contact {
    Surface surface;
    Features features; // empty if every pair counts
    CollisionContext context;
    bool continuous; // the step filter looks along the way
    Problem *problem;

    NodeArray positions; // of the surface's vertices, in the state last looked at
    NodeArray before;    // at the start of the line search
    double first_share;  // of its reach, at which the nearest pair was then
    double beaten_share; // below which that shows the barrier too soft; 0 to go by the halvings
    Candidates candidates;
    Ccd ccd;
    CollisionSet barriers, frictions;
    ARRAY(double) pushes; // scratch: two for each vertex
} Contact;

// Call with the bodies in contact->surface. The problem's terms must have room for CONTACT_TERMS
// more than the fixed ones, and the options must name a thread count and a SIMD path.
ppn_status contact_init(Contact *contact, Problem *problem, const ppn_world *world,
                        const ppn_solver_options *options);
void contact_free(Contact *contact);

// Finds the collisions at x, which must be free of intersections, and sets the terms.
ppn_status contact_move(Contact *contact, const Vec3 *x);
// The paper takes many halvings for a sign of too soft a barrier. That needs steps of Newton's
// length: shorter ones creep through it, and longer ones stiffen it without end. For those, call
// this at the start of each minimisation.
void contact_judge_by_distance(Contact *contact);
// Takes friction's collisions and normal forces from the state last moved to.
ppn_status contact_lag_friction(Contact *contact);

// Two surfaces that cross or are within `tolerance` in that state.
ppn_status contact_find_touch(Overlap *touch, Contact *contact, double tolerance);

#endif
