// Fitting contact to the bodies at the start: its distance, and the gaps that it needs.
#ifndef PPN_DIAGNOSTICS_CLEARANCE_H
#define PPN_DIAGNOSTICS_CLEARANCE_H

#include "solvers/sim/sim.h"

// The accurate model's contact distance for a body of this size, whatever its shape and mesh.
double clearance_for_size(const Body *body);

// What PPN_AUTO stands for. Call once the bodies are added.
double clearance_choose_distance(const ppn_sim *sim);

// Refuses bodies that touch, and deals with surfaces that start within the contact distance. It
// leaves contact placed.
ppn_status clearance_check(ppn_sim *sim, bool automatic, ppn_error *error);

// Without contact nothing would notice a solid whose volumes were never merged. So one of several
// pieces is set up once more, alone and with contact, and a refusal becomes a warning.
ppn_status clearance_look_for_seams(ppn_sim *sim, const ppn_world *world,
                                    const ppn_solver_options *options);

#define SEAM_REMEDY "merge them (in Gmsh, with BooleanFragments or Coherence before meshing)"

#endif
