#include "harness/run/key.h"

#include "harness/run/build.h"

Digest run_key_under(const RunRequest *request, const char *build) {
    Hasher hasher = hasher_start();
    hasher_add_text(&hasher, build);
    hasher_add_text(&hasher, scene_name(request->scene));
    hasher_add_text(&hasher, request->setup.digest.hex);
    hasher_add_text(&hasher, request->solver.text);
    for (PartKind kind = 0; kind < PART_KINDS; kind++) {
        const Plugin *plugin = solver_spec_plugin(&request->solver, kind);
        hasher_add_text(&hasher, plugin ? plugin->digest.hex : "");
    }
    return hasher_finish(&hasher);
}

Digest run_key(const RunRequest *request) {
    return run_key_under(request, build_running()->name);
}
