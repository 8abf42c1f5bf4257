// What to run, and the key under which its result is stored.
#ifndef PPN_RUN_REQUEST_H
#define PPN_RUN_REQUEST_H

#include "harness/io/strings.h"
#include "harness/run/solver_spec.h"
#include "scenes/scene.h"

// A run as a user or an experiment states it.
typedef struct RunOrder {
    const char *scene; // a built-in name or a path
    Scale scale;
    Names settings; // "KEY=VALUE"; a later one wins
    SolverSpec solver;
    Names probes; // "NAME" or "NAME:ARGUMENTS" (probe.h)
} RunOrder;

typedef struct RunRequest {
    size_t index; // in its list
    Scene *scene; // the list's
    Scale scale;
    SceneSetup setup;
    SolverSpec solver;
    Strings probes; // of all the orders for this run
    // Of the scene's name, text, parameters and meshes, the solver, its plugins and the build. Not
    // of the probes or the thread count, which change no result.
    Digest key;
    char name[96]; // of its folder, as in "press-ppn-0123456789abcdef"; safe in a shell
    // Set by the pool when the run ended without a result.
    const char *failure; // "crashed" or "error"
    char *failure_message;
} RunRequest;

// Distinct runs. A zeroed one is empty.
typedef struct RunList {
    ARRAY(RunRequest *) requests;
    ARRAY(Scene *) scenes;
    Strings scene_names; // as the orders spelt them
    void *by_key;
} RunList;

// Resolves and checks an order, without building its meshes. Equal runs give the same request,
// which lives as long as the list.
ppn_status run_list_add(const RunRequest **request, RunList *list, const RunOrder *order,
                        ppn_error *error);
// The same for a repetition of the run: `offset` is added to its seed.
ppn_status run_list_add_seed(const RunRequest **request, RunList *list, const RunOrder *order,
                             int32_t offset, ppn_error *error);
// Opens each scene once. It lives as long as the list.
ppn_status run_list_scene(Scene **scene, RunList *list, const char *name_or_path, ppn_error *error);
void run_list_free(RunList *list);

// The scene, the settings that differ from the scale's and the solver, for messages.
typedef struct RunLabel {
    char text[512];
} RunLabel;

RunLabel run_label(const RunRequest *request);
// The value of one of the parameters that every scene has.
double run_parameter(const RunRequest *request, const char *name);
// A guess at the run's time, in no unit.
double run_cost(const RunRequest *request);

#endif
