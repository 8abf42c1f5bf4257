// A simulation's state as VTK XML, for ParaView and meshio.
#ifndef PPN_RUN_VTK_H
#define PPN_RUN_VTK_H

#include "harness/run/probe.h"

typedef ARRAY(double) Coordinates;

// Writes final.vtu: the simulated bodies, with `rest_position`, `velocity` and each cell's `body`.
ppn_status vtk_write_final(const ProbeView *view, ppn_error *error);
// Reads the points of the final.vtu in a run's folder back.
ppn_status vtk_read_final(Coordinates *positions, Coordinates *rest_positions, const char *folder,
                          ppn_error *error);

// Writes every state, obstacles too, into frames/, and lists them in frames.pvd.
extern const Probe frames_probe;
// Removes what that probe wrote in an earlier run.
ppn_status vtk_remove_frames(const char *folder, ppn_error *error);

#endif
