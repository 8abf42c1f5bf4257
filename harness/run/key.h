// What tells one run from another.
#ifndef PPN_RUN_KEY_H
#define PPN_RUN_KEY_H

#include "harness/run/resolved.h"

// Of the scene's name, content, parameters and meshes, the solver, its plugins and the build. Not
// of the probes or the thread count, which change no result.
// That is how results are recognised, so a new ingredient should leave the keys of the runs without
// it as they are.
Digest run_key(const RunRequest *request, const char *build);

// Whether a key of that build, or its first digits, is this run's. One of release 1 may be.
bool run_has_key_under(const RunRequest *request, const char *build, const char *key,
                       size_t digits);

#endif
