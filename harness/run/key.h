// What tells one run from another.
#ifndef PPN_RUN_KEY_H
#define PPN_RUN_KEY_H

#include "harness/run/resolved.h"

// Of the scene's name, content, parameters and meshes, the solver, its plugins and the build. Not
// of the probes or the thread count, which change no result.
// That is how results are recognised, so a new ingredient should leave the keys of the runs without
// it as they are.
Digest run_key(const RunRequest *request, const char *build);

// That key, and the one that release 1 gave the same request.
typedef struct RunKeys {
    Digest own, released;
} RunKeys;

RunKeys run_keys(const RunRequest *request, const char *build);
bool run_keys_match(const RunKeys *keys, const char *key, size_t digits); // in its first digits

#endif
