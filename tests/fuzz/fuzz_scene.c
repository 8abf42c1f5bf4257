// The input is a scene file, and after a form feed perhaps one KEY=VALUE setting.
#include <string.h>

#include "scenes/loader/bodies.h"
#include "tests/fuzz/target.h"

static bool is_small(const SceneSetup *setup) {
    double cells = 0;
    for (size_t i = 0; i < setup->plan->entry_count; i++) {
        const BodyPlan *entry = &setup->plan->bodies[i];
        cells += entry->copies * entry->geometry.cell_count;
    }
    return cells < 5000;
}

static void check_world(const SceneSetup *setup) {
    SceneWorld built;
    ppn_error error = {{0}};
    if (!is_small(setup) || !accepted(scene_build(&built, setup, (Listener){0}, &error), &error))
        return;
    const ppn_world *world = &built.world;
    REQUIRE(world->body_count > 0 && world->dt > 0);
    for (int32_t i = 0; i < world->body_count; i++) require_sound_mesh(&world->bodies[i].mesh);
    for (const ppn_pin *pin = world->pins; pin && pin < world->pins + world->pin_count; pin++)
        REQUIRE(pin->vertex_count > 0 &&
                pin->vertices[pin->vertex_count - 1] < world->bodies[pin->body].mesh.vertex_count);
    scene_world_free(&built);
}

// Setting every parameter to its canonical value must give the same setup, at any scale.
static void check_round_trip(Scene *scene, const SceneSetup *setup) {
    Arena arena = {0};
    const char *settings[SCENE_MAX_NAMES];
    for (size_t i = 0; i < setup->parameter_count; i++)
        settings[i] =
            arena_format(&arena, "%s=%s", setup->parameters[i].name, setup->parameters[i].value);
    SceneSetup again;
    REQUIRE(scene_resolve(&again, scene, SCALE_PAPER, settings, setup->parameter_count, NULL) ==
            PPN_OK);
    REQUIRE(strcmp(again.digest.hex, setup->digest.hex) == 0);
    scene_setup_free(&again);
    arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char PART[] =
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3";
    static char path[4096];
    if (!*path)
        snprintf(path, sizeof path, "%s.yaml", scratch_write("part.obj", PART, strlen(PART)));

    const char *text = (const char *)data, *feed = memchr(text, '\f', size);
    const size_t length = feed ? (size_t)(feed - text) : size;
    char *setting = feed ? strndup(feed + 1, size - length - 1) : NULL;
    Scene *scene = NULL;
    SceneSetup setup = {0};
    ppn_error error = {{0}};
    if (accepted(scene_open_text(&scene, path, text, length, &error), &error) &&
        accepted(scene_resolve(&setup, scene, SCALE_QUICK, (const char *[]){setting},
                               setting != NULL, &error),
                 &error)) {
        check_round_trip(scene, &setup);
        check_world(&setup);
    }
    scene_setup_free(&setup);
    scene_close(scene);
    free(setting);
    return 0;
}
