#include "harness/run/checkpoints.h"

#include <inttypes.h>
#include <unistd.h>

#include "harness/io/journal.h"
#include "harness/output/catalogue.h"

Path checkpoints_path(const char *folder, const char *name) {
    return path_of("%s/" RUN_CHECKPOINTS "%s%s", folder, *name ? "/" : "", name);
}

// Oldest first, since the numbers have one width.
static ppn_status list_series(Strings *names, Checkpoints checkpoints, ppn_error *error) {
    const Path folder = checkpoints_path(checkpoints.folder, "");
    const Path pattern = path_of("%s_" STEP_DIGITS ".checkpoint", checkpoints.series);
    return folder_list(names, folder.text, pattern.text, error);
}

static ppn_status keep_two(Checkpoints checkpoints, const char *newest, ppn_error *error) {
    SCOPED(strings_free) Strings names = {0};
    TRY(list_series(&names, checkpoints, error));
    const ptrdiff_t place = strings_find(&names, newest);
    for (ptrdiff_t i = 0; i < place - 1; i++)
        unlink(checkpoints_path(checkpoints.folder, names.items[i]).text);
    return PPN_OK;
}

ppn_status checkpoints_save(Checkpoints checkpoints, int64_t number, const Archive *archive,
                            ppn_error *error) {
    Path path = checkpoints_path(checkpoints.folder, "");
    TRY(folder_create(path.text, error));
    const Path name = path_of("%s_%09" PRId64 ".checkpoint", checkpoints.series, number);
    path = checkpoints_path(checkpoints.folder, name.text);
    TRY(archive_write(archive, path.text, error));
    return keep_two(checkpoints, name.text, error);
}

static ppn_status load_one(Archive *archive, Checkpoints checkpoints, const char *name,
                           ppn_error *error) {
    const Path path = checkpoints_path(checkpoints.folder, name);
    const Path folder = checkpoints_path(checkpoints.folder, "");
    TRY(archive_read(archive, path.text, error));
    bool journals_whole;
    TRY(journals_verify(&journals_whole, archive, folder.text, error));
    if (archive->count > 0 && journals_whole) return PPN_OK;
    archive_free(archive);
    progress_note(checkpoints.progress, "note: %s is cut off or damaged, and is passed over",
                  path.text);
    return path_rename(path.text, path_of("%s.damaged", path.text).text, error);
}

ppn_status checkpoints_load(Archive *archive, Checkpoints checkpoints, ppn_error *error) {
    *archive = (Archive){0};
    SCOPED(strings_free) Strings names = {0};
    TRY(list_series(&names, checkpoints, error));
    for (size_t i = names.count; i-- > 0 && archive->count == 0;)
        TRY(load_one(archive, checkpoints, names.items[i], error));
    return PPN_OK;
}

ppn_status checkpoints_exist(bool *exist, const char *folder, ppn_error *error) {
    SCOPED(strings_free) Strings names = {0};
    TRY(list_series(&names, (Checkpoints){folder, "@(step|turn)", NULL}, error));
    *exist = names.count > 0;
    return PPN_OK;
}

ppn_status checkpoints_remove(const char *folder, ppn_error *error) {
    const Path path = checkpoints_path(folder, "");
    TRY(folder_remove_matching(path.text, path_file_name(CHECKPOINT_FILES), error));
    TRY(folder_remove_matching(path.text, RUN_REQUEST, error));
    rmdir(path.text);
    return PPN_OK;
}
