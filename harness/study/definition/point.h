// From a point of a grid to its run.
#ifndef PPN_DEFINITION_POINT_H
#define PPN_DEFINITION_POINT_H

#include "harness/study/definition/planned.h"

// Adds the point's run with this seed to the list. An error names the line of the experiment file.
ppn_status point_add_run(const RunRequest **request, RunList *list, const PlannedSeed *planned,
                         size_t point, ppn_error *error);

#endif
