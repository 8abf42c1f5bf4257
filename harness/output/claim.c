// Taking an output folder for oneself, and tidying up after a call that was killed there.
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/output/output.h"

#define LOCK OUTPUT_WORK "/lock"

enum { MOST_TRIES = 1000 };

static size_t existing_length(const char *folder) {
    Path start = path_of("%s/", folder);
    for (char *slash; (slash = strrchr(start.text, '/'));) {
        *slash = '\0';
        if (path_exists(start.text)) return strlen(start.text);
    }
    return 0;
}

// Leaves the lock NULL if its file was removed meanwhile, as its last holder does.
static ppn_status try_lock(Output *output, bool wait, ppn_error *error) {
    const Path work = path_of("%s/" OUTPUT_WORK, output->folder);
    const Path path = path_of("%s/" LOCK, output->folder);
    TRY(folder_create(output->folder, error));
    FILE *file = mkdir(work.text, 0777) == 0 || errno == EEXIST ? fopen(path.text, "ae") : NULL;
    if (!file) return errno == ENOENT ? PPN_OK : FAIL_ERRNO(error, "write", path.text);
    // Some cluster file systems have no locks; there, each stored run's lease is the guard.
    const bool busy =
        flock(fileno(file), LOCK_EX | (wait ? 0 : LOCK_NB)) != 0 && errno == EWOULDBLOCK;
    struct stat held, named;
    if (!busy && fstat(fileno(file), &held) == 0 && stat(path.text, &named) == 0 &&
        held.st_ino == named.st_ino)
        output->lock = file;
    else
        fclose(file);
    if (!busy) return PPN_OK;
    return FAIL(error, PPN_INVALID,
                "another ppn is working in %s; wait for it, or choose another --out",
                output->folder);
}

static ppn_status sweep(const Output *output, const char *place, const char *pattern,
                        ppn_error *error) {
    const char *last = path_file_name(pattern);
    const Path folder = path_of("%s/%s%.*s", output->folder, place, (int)(last - pattern), pattern);
    return atomic_sweep(folder.text, last, error);
}

static ppn_status empty_work_folder(const Output *output, ppn_error *error) {
    const Path work = path_of("%s/" OUTPUT_WORK, output->folder);
    SCOPED(strings_free) Strings names = {0};
    TRY(folder_list(&names, work.text, "!(lock)", error));
    for (size_t i = 0; i < names.count; i++)
        TRY(path_remove(path_of("%s/%s", work.text, names.items[i]).text, error));
    return PPN_OK;
}

ppn_status output_claim(Output *output, const char *folder, OutputKind kind, bool wait,
                        ppn_error *error) {
    *output = (Output){.folder = folder, .kind = kind, .existed = existing_length(folder)};
    output->stage = path_of("%s/" OUTPUT_STAGE, folder);
    for (int tries = 0; !output->lock && tries < MOST_TRIES; tries++)
        TRY(try_lock(output, wait, error));
    if (!output->lock) return FAIL(error, PPN_FAILED, "cannot lock %s/" LOCK, folder);
    TRY(manifest_open(&output->manifest, folder, error));
    TRY(output_complete_swap(output, error));
    TRY(empty_work_folder(output, error));
    TRY(sweep(output, PLACE_TOP, MANIFEST_FILE, error));
    const FileType *type;
    for (size_t i = 0; (type = file_type_at(i)); i++) {
        TRY(sweep(output, PLACE_TOP, type->pattern, error));
        TRY(sweep(output, PLACE_UNFINISHED, type->pattern, error));
    }
    return folder_create(output->stage.text, error);
}

void output_release(Output *output) {
    if (output->lock && !path_exists(path_of("%s/" OUTPUT_PLAN, output->folder).text) &&
        empty_work_folder(output, NULL) == PPN_OK) {
        Path lock = path_of("%s/" LOCK, output->folder);
        unlink(lock.text);
        fclose(output->lock); // NFS keeps a removed file in its folder while it is open
        folders_prune(lock.text, output->existed);
    } else if (output->lock) {
        fclose(output->lock);
    }
    manifest_close(&output->manifest);
    *output = (Output){0};
}
