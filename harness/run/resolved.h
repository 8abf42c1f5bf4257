// A run with every default filled in.
#ifndef PPN_RUN_RESOLVED_H
#define PPN_RUN_RESOLVED_H

#include "harness/io/strings.h"
#include "harness/run/solver_spec.h"
#include "scenes/scene.h"

typedef struct RunRequest {
    size_t index; // in its list
    Scene *scene; // the list's
    Scale scale;
    SceneSetup setup;
    SolverSpec solver;
    Strings probes; // of all the orders for this run
    Digest key;     // see key.h
    char name[96];  // of its folder, as in "press-ppn-0123456789abcdef"; safe in a shell
    // Set by the pool when the run ended without a result.
    const char *failure; // "crashed" or "error"
    char *failure_message;
} RunRequest;

#endif
