// Names and helpers that the store's own files share.
#ifndef PPN_STORE_LAYOUT_H
#define PPN_STORE_LAYOUT_H

#include "harness/io/file.h"
#include "scenes/support/sha256.h"

// Holds NAME.json, NAME.lock and the folder NAME.partial for each unfinished run.
#define STORE_WORK ".work"
// In a run's folder: a line for each probe that watched it.
#define STORE_PROBES ".probes"
// In the folder of a run that met its time limit: that limit, in seconds.
#define STORE_TIME_LIMIT ".time_limit"

Digest store_probe_digest(const char *probe);

// Takes an exclusive lock, which lasts until the descriptor is closed or the process dies. Without
// `wait`, gives −1 for the descriptor if another process has it.
ppn_status store_lock(int *descriptor, const char *path, bool wait, ppn_error *error);

#endif
