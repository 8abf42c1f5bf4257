// From a point of a grid to its run.
#ifndef PPN_DEFINITION_POINT_H
#define PPN_DEFINITION_POINT_H

#include "harness/study/definition/planned.h"

// Adds the point's run with this seed to the list. An error names the line of the experiment file.
ppn_status point_add_run(const RunRequest **request, RunList *list, const PlannedSeed *planned,
                         size_t point, ppn_error *error);

// Adds the same run to another list, without the first seed's, which a later seed would bring
// along.
ppn_status point_copy_run(const RunRequest **copy, RunList *list, const RunRequest *request,
                          ppn_error *error);

// Adds "KEY=VALUE" for every parameter of the run's scene.
void point_add_settings(Strings *settings, const RunRequest *request);
// The order for a run like this one, whose settings those are.
RunOrder point_order(const RunRequest *request, const Strings *settings, const SolverSpec *solver,
                     const Strings *probes);

#endif
