// The probes that experiments use. harness/run/probe.c lists them.
#ifndef PPN_PROBES_PROBES_H
#define PPN_PROBES_PROBES_H

#include "harness/run/probe.h"

// surface:WHEN writes surface-WHEN.bin (surface.h). WHEN is a time, "last", "strain" for the state
// of largest elastic energy, or "all".
extern const Probe surface_probe;
// bodies.csv: the size and the material of each simulated body.
extern const Probe bodies_probe;
// spectrum:STEP/ITERATION and ordering:STEP/ITERATION look at the global Hessian of the nearest
// indefinite iteration, and write a histogram of its eigenvalues, and its most negative eigenvalue
// as elements are projected in order.
extern const Probe spectrum_probe, ordering_probe;

// The file that a probe writes in the run's folder.
typedef struct ProbeFile {
    char name[128];
} ProbeFile;

ProbeFile probe_file(const char *name, const char *arguments);
ProbeFile probe_file_of(const char *probe); // "NAME" or "NAME:ARGUMENTS"

#endif
