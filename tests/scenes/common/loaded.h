// A scene taken through all three stages, for a test.
#ifndef PPN_TESTS_COMMON_LOADED_H
#define PPN_TESTS_COMMON_LOADED_H

#include "scenes/scene.h"
#include "tests/scenes/common/checks.h"

typedef struct Loaded {
    Scene *scene;
    SceneSetup setup;
    SceneWorld built;
} Loaded;

#define SETTINGS(...) NAMES_OF(__VA_ARGS__)
#define NO_SETTINGS ((Names){0})

// `source` is the name of a built-in scene, or the text of a file.
static inline Loaded load(const char *source, Scale scale, Names settings) {
    Loaded loaded = {0};
    ppn_error error;
    assert_ok(strchr(source, ':')
                  ? scene_open_text(&loaded.scene, "a.yaml", source, strlen(source), &error)
                  : scene_open(&loaded.scene, source, &error),
              &error);
    assert_ok(
        scene_resolve(&loaded.setup, loaded.scene, scale, settings.first, settings.count, &error),
        &error);
    assert_ok(scene_build(&loaded.built, &loaded.setup, (Listener){0}, &error), &error);
    return loaded;
}

static inline void unload(Loaded *loaded) {
    scene_world_free(&loaded->built);
    scene_setup_free(&loaded->setup);
    scene_close(loaded->scene);
}

#endif
