#include "harness/run/checkpoints.h"

#include <inttypes.h>
#include <unistd.h>

#define EARLIER "earlier"
#define ANY_CHECKPOINT "*_[0-9]*.checkpoint*" // the damaged ones too

ppn_status checkpoints_path(Path *path, const char *folder, const char *name, ppn_error *error) {
    return path_format(path, error, "%s/" RUN_CHECKPOINTS "%s%s", folder, *name ? "/" : "", name);
}

// Oldest first, since the numbers have one width.
static ppn_status list_series(Strings *names, Checkpoints checkpoints, ppn_error *error) {
    Path folder, pattern;
    TRY(checkpoints_path(&folder, checkpoints.folder, "", error));
    TRY(path_format(&pattern, error, "%s_[0-9]*.checkpoint", checkpoints.series));
    return folder_list_matching(names, folder.text, pattern.text, error);
}

static ppn_status keep_two(Checkpoints checkpoints, const char *newest, ppn_error *error) {
    Strings names = {0};
    ppn_status status = list_series(&names, checkpoints, error);
    const ptrdiff_t place = strings_find(&names, newest);
    for (ptrdiff_t i = 0; i < place - 1 && status == PPN_OK; i++) {
        Path path;
        status = checkpoints_path(&path, checkpoints.folder, names.items[i], error);
        if (status == PPN_OK) unlink(path.text);
    }
    strings_free(&names);
    return status;
}

ppn_status checkpoints_save(Checkpoints checkpoints, int64_t number, const Archive *archive,
                            ppn_error *error) {
    Path name, path;
    TRY(checkpoints_path(&path, checkpoints.folder, "", error));
    TRY(folder_create(path.text, error));
    TRY(path_format(&name, error, "%s_%09" PRId64 ".checkpoint", checkpoints.series, number));
    TRY(checkpoints_path(&path, checkpoints.folder, name.text, error));
    TRY(archive_write(archive, path.text, error));
    return keep_two(checkpoints, name.text, error);
}

static ppn_status load_one(Archive *archive, Checkpoints checkpoints, const char *name,
                           ppn_error *error) {
    Path path;
    TRY(checkpoints_path(&path, checkpoints.folder, name, error));
    TRY(archive_read(archive, path.text, error));
    if (archive->count > 0) return PPN_OK;
    progress_note(checkpoints.progress, "note: %s is cut off or damaged, and is passed over",
                  path.text);
    Path aside;
    TRY(path_format(&aside, error, "%s.damaged", path.text));
    return path_rename(path.text, aside.text, error);
}

ppn_status checkpoints_load(Archive *archive, Checkpoints checkpoints, ppn_error *error) {
    *archive = (Archive){0};
    Strings names = {0};
    ppn_status status = list_series(&names, checkpoints, error);
    for (size_t i = names.count; i-- > 0 && status == PPN_OK && archive->count == 0;)
        status = load_one(archive, checkpoints, names.items[i], error);
    strings_free(&names);
    return status;
}

static ppn_status clear(const char *folder, ppn_error *error) {
    Path request;
    TRY(path_format(&request, error, "%s/" RUN_REQUEST, folder));
    Strings names = {0};
    const ppn_status status = folder_list_matching(&names, folder, ANY_CHECKPOINT, error);
    const bool ours = names.count > 0;
    strings_free(&names);
    if (status != PPN_OK || !ours) return status;
    unlink(request.text);
    return folder_remove_matching(folder, ANY_CHECKPOINT, error);
}

static ppn_status move_aside(const Strings *names, Checkpoints checkpoints, ppn_error *error) {
    Path earlier, from, to;
    TRY(checkpoints_path(&earlier, checkpoints.folder, EARLIER, error));
    TRY(clear(earlier.text, error));
    TRY(folder_create(earlier.text, error));
    for (size_t i = 0; i <= names->count; i++) {
        const char *name = i < names->count ? names->items[i] : RUN_REQUEST;
        TRY(checkpoints_path(&from, checkpoints.folder, name, error));
        TRY(path_format(&to, error, "%s/%s", earlier.text, name));
        if (path_exists(from.text)) TRY(path_rename(from.text, to.text, error));
    }
    progress_note(checkpoints.progress,
                  "note: this run starts again. The checkpoints of the one before are in %s until "
                  "it ends; for --resume, put them in place of those one folder up",
                  earlier.text);
    return PPN_OK;
}

ppn_status checkpoints_set_aside(Checkpoints checkpoints, ppn_error *error) {
    Strings names = {0};
    ppn_status status = list_series(&names, checkpoints, error);
    if (status == PPN_OK && names.count > 0) status = move_aside(&names, checkpoints, error);
    strings_free(&names);
    return status;
}

ppn_status checkpoints_remove(const char *folder, ppn_error *error) {
    Path earlier, own;
    TRY(checkpoints_path(&earlier, folder, EARLIER, error));
    TRY(checkpoints_path(&own, folder, "", error));
    TRY(clear(earlier.text, error));
    TRY(clear(own.text, error));
    rmdir(own.text);
    return PPN_OK;
}
