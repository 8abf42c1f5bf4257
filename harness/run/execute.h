// Making one run in this process.
#ifndef PPN_RUN_EXECUTE_H
#define PPN_RUN_EXECUTE_H

#include "harness/run/checkpoints.h"
#include "harness/run/settings.h"

// Writes the run's files into `folder` unless that is NULL, and concludes. Nothing is written
// unless the scene is valid, and summary.csv comes last. An interrupt that was caught ends the run
// as "cancelled". Such a run, and one at its time limit, leaves a checkpoint.
ppn_status run_execute(const RunRequest *request, const char *folder, RunSettings settings,
                       RunConclusion conclusion, ppn_error *error);

// Builds the scene and its simulation, and drops them: whatever would refuse the run does so now.
// It calls no plugin.
ppn_status run_check(const RunRequest *request, Progress *progress, ppn_error *error);

int32_t run_threads(const ppn_world *world, RunSettings settings);

#endif
