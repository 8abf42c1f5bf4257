#include "harness/run/states.h"

#include <inttypes.h>

#include "harness/run/checkpoints.h"
#include "harness/run/record.h"

#define PREFIX "step_"
#define ANY_STATE PREFIX "+([0-9]).state"

Path states_folder(const char *folder) {
    return path_of("%s/states", folder);
}

Path states_path(const char *folder, int64_t step) {
    return path_of("%s/" PREFIX "%09" PRId64 ".state", states_folder(folder).text, step);
}

ppn_status states_start(const char *folder, const RunRequest *request, ppn_error *error) {
    Path path = states_folder(folder);
    TRY(folder_create(path.text, error));
    path = path_of("%s/" RUN_REQUEST, path.text);
    return record_write(path.text, request, NULL, error);
}

ppn_status states_keep(const char *folder, int64_t step, const SimState *state, ppn_error *error) {
    const Path path = states_path(folder, step);
    Section section = {"state", {state->items, state->count}};
    return archive_write(&(Archive){&section, 1, 1}, path.text, error);
}

static ppn_status not_kept(const char *folder, int64_t step, ppn_error *error) {
    const Path path = states_folder(folder);
    SCOPED(strings_free) Strings names = {0};
    TRY(folder_list(&names, path.text, ANY_STATE, error));
    long long below = -1, above = -1;
    for (size_t i = 0; i < names.count && above < 0; i++) {
        const long long kept = strtoll(names.items[i] + strlen(PREFIX), NULL, 10);
        *(kept < step ? &below : &above) = kept;
    }
    Text nearest = {""};
    if (below >= 0) text_append(&nearest, "%lld", below);
    if (above >= 0) text_append(&nearest, "%s%lld", *nearest.text ? " or " : "", above);
    return FAIL(error, PPN_INVALID, "%s has no state after step %" PRId64 "; %s%s", folder, step,
                *nearest.text ? "try --step " : "make that run with --keep-states", nearest.text);
}

ppn_status states_restore(ppn_sim *sim, const char *folder, int64_t step, ppn_error *error) {
    const Path path = states_path(folder, step);
    if (!path_exists(path.text)) return not_kept(folder, step, error);
    SCOPED(archive_free) Archive archive = {0};
    TRY(archive_read(&archive, path.text, error));
    const Bytes *state = archive_find(&archive, "state");
    ppn_status status = FAIL(error, PPN_INVALID, "it is cut off or damaged");
    if (state) status = ppn_sim_restore(sim, state->data, state->size, error);
    if (status != PPN_INVALID || !error) return status;
    return FAIL(error, status, "%s: %s", path.text, error->message);
}
