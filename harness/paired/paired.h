// A paired run: one whole run of a reference solver, and then several solvers in turns on the same
// steps, each from the reference's state before it.
//
// Its folder is that of the whole run, and holds a folder for each solver.
#ifndef PPN_PAIRED_PAIRED_H
#define PPN_PAIRED_PAIRED_H

#include "harness/run/settings.h"

// In such a folder if a solver crashed or met an error, so that it is no final result.
#define PAIRED_INCOMPLETE ".incomplete"

// As run_execute, for a request with members. It goes on from whatever the folder has, and the time
// limit holds for each solver. The conclusion gets the summary of the whole run, and the status
// "cancelled" or "time_limit" if any part has it. Its `steps` count the replays too.
ppn_status paired_execute(const RunRequest *request, const char *folder, RunSettings settings,
                          RunConclusion conclusion, ppn_error *error);

#endif
