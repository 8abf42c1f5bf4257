// A simulation's state as VTK XML, for ParaView and meshio.
#ifndef PPN_IO_VTK_H
#define PPN_IO_VTK_H

#include "solvers/base/array.h"

typedef ARRAY(double) Coordinates;

// Writes the bodies as one mesh, with `rest_position`, `velocity` and each cell's `body`.
ppn_status vtk_write(const char *path, const ppn_world *world, const ppn_sim *sim,
                     bool with_obstacles, ppn_error *error);
// Reads the points of the final.vtu in a run's folder back.
ppn_status vtk_read_final(Coordinates *positions, Coordinates *rest_positions, const char *folder,
                          ppn_error *error);

#endif
