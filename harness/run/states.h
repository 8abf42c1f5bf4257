// The states that a run keeps in FOLDER/states, for other runs to start from.
#ifndef PPN_RUN_STATES_H
#define PPN_RUN_STATES_H

#include "harness/io/file.h"
#include "harness/run/probes/probe.h"
#include "harness/run/resolved.h"

Path states_folder(const char *folder);
Path states_path(const char *folder, int64_t step);

// Call this first. It notes whose states they are.
ppn_status states_start(const char *folder, const RunRequest *request, ppn_error *error);
ppn_status states_keep(const char *folder, int64_t step, const SimState *state, ppn_error *error);
// Gives the simulation the state after this step. Without one, the message lists the nearest.
ppn_status states_restore(ppn_sim *sim, const char *folder, int64_t step, ppn_error *error);

#endif
