// Finding the mesh that a scene names: a file, a downloaded armadillo, or the stand-in.
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "scenes/loader/scene_file.h"
#include "scenes/support/text.h"

static const char STAND_IN[] = "stand-in";

typedef struct Download {
    const char *name, *file_name;
} Download;

static const Download DOWNLOADS[] = {
    {"armadillo-coarse", "armadillo_4k.node"},
    {"armadillo-fine", "Armadillo13K.msh"},
};

static const char *environment(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

// Looks in $PPN_DATA, then in the user's data folder. Empty if it is in neither.
static Path find_download(const char *file_name) {
    const char *given = environment("PPN_DATA"), *data_home = environment("XDG_DATA_HOME");
    const char *home = data_home ? data_home : environment("HOME");
    Path path = path_of("%s/%s", given ? given : "", file_name);
    if (given && access(path.text, F_OK) == 0) return path;
    path = path_of("%s%s/ppn/meshes/%s", home ? home : "", data_home ? "" : "/.local/share",
                   file_name);
    return home && access(path.text, F_OK) == 0 ? path : (Path){""};
}

// Resolves the folder only: the name of a link, not its target, tells the format and the sibling.
static ppn_status make_absolute(const char **absolute, Arena *arena, const char *path,
                                ppn_error *error) {
    Path real;
    if (!realpath(path_beside(path, ".").text, real.text))
        return FAIL(error, PPN_INVALID, "%s: %s", path, strerror(errno));
    *absolute = arena_format(arena, "%s/%s", real.text[1] ? real.text : "", path_file_name(path));
    return *absolute ? PPN_OK : PPN_OUT_OF_MEMORY;
}

static ppn_status read_once(const MeshFile **file, Scene *scene, const char *path,
                            ppn_error *error) {
    CachedMesh *cached = scene->meshes;
    while (cached && strcmp(cached->path, path) != 0) cached = cached->next;
    if (!cached) {
        cached = arena_allocate(&scene->arena, 1, sizeof *cached);
        if (!cached || !(cached->path = arena_text(&scene->arena, path))) return PPN_OUT_OF_MEMORY;
        TRY(mesh_file_read(&cached->file, path, error));
        cached->next = scene->meshes;
        scene->meshes = cached;
    }
    *file = &cached->file;
    return PPN_OK;
}

static ppn_status use_file(MeshSource *source, ScenePlan *plan, const char *path,
                           ppn_error *error) {
    TRY(make_absolute(&source->value, &plan->arena, path, error));
    TRY(read_once(&source->file, plan->scene, source->value, error));
    for (size_t i = 0; i < source->file->path_count; i++) {
        const SceneInput input = {source->file->paths[i], source->file->digests[i]};
        hasher_add_text(&plan->hasher, input.digest.hex);
        bool listed = false;
        for (size_t j = 0; j < plan->inputs.count; j++)
            listed = listed || strcmp(plan->inputs.items[j].path, input.path) == 0;
        if (!listed) TRY(ARRAY_PUSH(&plan->inputs, input));
    }
    return PPN_OK;
}

static ppn_status use_stand_in(MeshSource *source, ScenePlan *plan) {
    source->value = STAND_IN;
    plan->stand_in = true;
    hasher_add_text(&plan->hasher, STAND_IN);
    return PPN_OK;
}

static ppn_status use_download(MeshSource *source, ScenePlan *plan, const Download *download,
                               ppn_error *error) {
    const Path path = find_download(download->file_name);
    if (*path.text) {
        TRY(use_file(source, plan, path.text, error));
        source->value = download->name;
        return PPN_OK;
    }
    const char *warning =
        arena_format(&plan->arena,
                     "a stand-in figure takes the armadillo's place: %s is not in $PPN_DATA, and "
                     "`./run_all.sh data` has not fetched it",
                     download->file_name);
    TRY(warning ? ARRAY_PUSH(&plan->warnings, warning) : PPN_OUT_OF_MEMORY);
    return use_stand_in(source, plan);
}

ppn_status source_resolve(MeshSource *source, ScenePlan *plan, const char *text, const char *origin,
                          ppn_error *error) {
    *source = (MeshSource){0};
    if (names_equal(text, STAND_IN)) return use_stand_in(source, plan);
    const ptrdiff_t index = names_find(NAMES_IN(DOWNLOADS, COUNT_OF(DOWNLOADS), name), text);
    if (index >= 0) return use_download(source, plan, &DOWNLOADS[index], error);

    source->is_own = true;
    const Path path = path_beside(origin, text);
    const bool meant_as_name = !*text || (!strpbrk(text, "./") && access(path.text, F_OK) != 0);
    return meant_as_name
               ? names_lookup(NULL, NAMES_OF(STAND_IN, DOWNLOADS[0].name, DOWNLOADS[1].name),
                              "mesh file or name", text, error)
               : use_file(source, plan, path.text, error);
}
