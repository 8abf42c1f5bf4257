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

// Looks in $PPN_DATA, then in the user's data folder. Leaves `path` NULL if it is in neither.
static ppn_status find_download(const char **path, Arena *arena, const char *file_name) {
    const char *data_home = environment("XDG_DATA_HOME");
    const char *const folders[][2] = {
        {environment("PPN_DATA"), ""},
        {data_home ? data_home : environment("HOME"),
         data_home ? "/ppn/meshes" : "/.local/share/ppn/meshes"},
    };
    for (size_t i = 0; i < COUNT_OF(folders) && !*path; i++) {
        if (!folders[i][0]) continue;
        const char *candidate =
            arena_format(arena, "%s%s/%s", folders[i][0], folders[i][1], file_name);
        if (!candidate) return PPN_OUT_OF_MEMORY;
        if (access(candidate, F_OK) == 0) *path = candidate;
    }
    return PPN_OK;
}

// Resolves the folder only: the name of a link, not its target, tells the format and the sibling.
static ppn_status make_absolute(const char **absolute, Arena *arena, const char *path,
                                ppn_error *error) {
    char *folder = path_beside(path, ".");
    char *real = folder ? realpath(folder, NULL) : NULL;
    const int cause = errno;
    free(folder);
    if (!real)
        return FAIL(error, cause == ENOMEM ? PPN_OUT_OF_MEMORY : PPN_INVALID, "%s: %s", path,
                    strerror(cause));
    *absolute = arena_format(arena, "%s/%s", real[1] ? real : "", path_file_name(path));
    free(real);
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
    const char *path = NULL;
    TRY(find_download(&path, &plan->arena, download->file_name));
    if (path) {
        TRY(use_file(source, plan, path, error));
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
    SCOPED(pointer_free) char *path = path_beside(origin, text);
    if (!path) return PPN_OUT_OF_MEMORY;
    const bool meant_as_name = !*text || (!strpbrk(text, "./") && access(path, F_OK) != 0);
    return meant_as_name
               ? names_lookup(NULL, NAMES_OF(STAND_IN, DOWNLOADS[0].name, DOWNLOADS[1].name),
                              "mesh file or name", text, error)
               : use_file(source, plan, path, error);
}
