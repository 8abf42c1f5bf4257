// Names and helpers that the store's own files share.
#ifndef PPN_STORE_LAYOUT_H
#define PPN_STORE_LAYOUT_H

#include "harness/io/file.h"
#include "scenes/support/sha256.h"

// Holds NAME.json, NAME.lease and the folder NAME.partial for each unfinished run.
#define STORE_WORK ".work"
// Holds each run that was made again, as it was the time before.
#define STORE_EARLIER ".earlier"
// In a run's folder: a line for each probe that watched it.
#define STORE_PROBES ".probes"
// In the folder of a run that met its time limit: that limit, in seconds.
#define STORE_TIME_LIMIT ".time_limit"
// In the folder of a run that a signal stopped: the steps that it had finished.
#define STORE_STOPPED ".stopped"

Digest store_probe_digest(const char *probe);
// Whether a folder has all the files of a finished run. A paired run's member has no final state.
bool store_folder_is_whole(const char *runs, const char *name, bool is_member);

#endif
