// An experiment's snapshots, from the surfaces in its runs' folders. A picture that a folder
// without those files already holds of the same runs is carried over.
#ifndef PPN_RENDER_SNAPSHOTS_H
#define PPN_RENDER_SNAPSHOTS_H

#include "harness/study/tables/result.h"

// Writes OUT/snapshots/EXPERIMENT-NAME.png, and lists them in the table EXPERIMENT-snapshots.
ppn_status snapshots_gather(const Result *result, Names folders, const char *out, ppn_error *error);

#endif
