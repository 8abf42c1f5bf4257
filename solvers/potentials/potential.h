// The potentials, whose sum a time step minimises. Each brings terms, and keeps them up to date.
#ifndef PPN_POTENTIALS_POTENTIAL_H
#define PPN_POTENTIALS_POTENTIAL_H

#include "solvers/sim/bodies.h"

// Sets of ppn_body_kind.
enum {
    SOLIDS = 1 << PPN_BODY_SOLID,
    CLOTHS = 1 << PPN_BODY_CLOTH,
    RIGID_BODIES = 1 << PPN_BODY_RIGID,
    OBSTACLES = 1 << PPN_BODY_OBSTACLE,
    DEFORMABLE_BODIES = SOLIDS | CLOTHS,
    SIMULATED_BODIES = DEFORMABLE_BODIES | RIGID_BODIES,
    ALL_BODIES = SIMULATED_BODIES | OBSTACLES,
};

// What a simulation is being made from.
typedef struct Blueprint {
    const ppn_world *world;
    ppn_solver_options options; // with a thread count and a SIMD path
    ppn_error *error;
} Blueprint;

// Any operation may be NULL. They are listed in the order of their calls.
typedef struct Potential {
    Part part;      // its keys are the world's
    unsigned kinds; // of the bodies that have `body_keys`, and that `add_body` gets
    const ppn_key *body_keys;
    int32_t body_key_count;

    // With all nodes at rest. body_value reads a key.
    ppn_status (*add_body)(Instance *self, ppn_sim *sim, Body *body, const ppn_body *given,
                           const Blueprint *blueprint);
    // With all masses known, and the nodes where they start.
    ppn_status (*create)(Instance *self, ppn_sim *sim, const Blueprint *blueprint);
    // Sets its terms for an attempt at sim->substep.
    ppn_status (*begin_step)(Instance *self, ppn_sim *sim);
    // Looks at sim->next, and sets *again if it has changed what made that attempt wrong.
    ppn_status (*review)(bool *again, Instance *self, ppn_sim *sim, ppn_stop stop);
    // After the state has advanced. Its terms, and sim->next, are still those of the minimum.
    ppn_status (*end_step)(Instance *self, ppn_sim *sim);
} Potential;

extern const Potential *const potentials[];
extern const int potential_count;

#endif
