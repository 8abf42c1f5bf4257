// From scene files to worlds, without simulating.
#include "scenes/support/text.h"
#include "solvers/base/array.h"
#include "solvers/base/vec3.h"
#include "tests/scenes/common/loaded.h"

static void assert_point(Vec3 point, double x, double y, double z) {
    assert_within(vec3_max_norm(vec3_sub(point, (Vec3){x, y, z})), 0, 1e-12);
}

static Vec3 carried(ppn_motion motion, double time, Vec3 point) {
    ppn_pose pose = {.rotation = {1, 0, 0, 0, 1, 0, 0, 0, 1}};
    motion.at(&pose, time, motion.context);
    Mat3 rotation;
    memcpy(rotation.m, pose.rotation, sizeof rotation.m);
    return vec3_add(mat3_apply(rotation, point), vec3_load(pose.translation));
}

static void a_setting_wins_over_the_scale_and_the_scale_over_the_default(void **state) {
    (void)state;
    const char *text = "parameters: {a: b + c, b: 1, c: 2}\nscales: {paper: {b: 10, c: 20}}\n"
                       "bodies: [{box: {size: a}}]";
    Loaded loaded = load(text, SCALE_MEDIUM, NO_SETTINGS);
    assert_string_equal(scene_setup_find(&loaded.setup, "a")->value, "3");
    assert_int_equal(loaded.setup.steps, 30);
    assert_true(loaded.setup.dt == 1.0 / 30);
    unload(&loaded);
    loaded = load(text, SCALE_PAPER, SETTINGS("c=5", "c=1/2", "barrier=LOG"));
    assert_string_equal(scene_setup_find(&loaded.setup, "a")->value, "10.5");
    assert_string_equal(scene_setup_find(&loaded.setup, "barrier")->value, "log");
    assert_int_equal(loaded.built.world.barrier, PPN_BARRIER_LOG);
    unload(&loaded);
}

static void steps_apply_in_order_to_each_copy(void **state) {
    (void)state;
    Loaded loaded = load("bodies:\n"
                         "  - box: {size: [1, 2, 4]}\n"
                         "    kind: obstacle\n"
                         "    copies: 2\n"
                         "    transform: [{rotate_x: 90, height: 1}, {base: [5 * i, 0, 3]}]\n"
                         "    motion: {translate: [i, 0, 0], rotate_z: 90 * t}\n"
                         "  - {ball: {radius: 1}, spin: [0, 180, 0]}",
                         SCALE_QUICK, NO_SETTINGS);
    const ppn_body *bodies = loaded.built.world.bodies;
    assert_string_equal(bodies[1].name, "box[1]");
    assert_int_equal(bodies[1].group, 0);
    assert_point(vec3_load(bodies[1].mesh.vertices), 4.75, 1, 3); // was (−0.5, −1, −2)
    assert_point(carried(bodies[1].motion, 1, (Vec3){1, 0, 7}), 0, 2, 7);
    assert_point(carried(bodies[0].motion, 2, (Vec3){1, 0, 7}), -1, 0, 7);
    assert_point(vec3_load(bodies[2].angular_velocity), 0, M_PI, 0);
    unload(&loaded);
}

static Digest digest_with(Scale scale, Names settings) {
    Loaded loaded = load("bar", scale, settings);
    const Digest digest = loaded.setup.digest;
    unload(&loaded);
    return digest;
}

static void the_digest_follows_values_not_their_spelling(void **state) {
    (void)state;
    const Digest plain = digest_with(SCALE_QUICK, SETTINGS("n=2"));
    assert_string_equal(plain.hex, digest_with(SCALE_PAPER, SETTINGS("N=4/2", "dt=1/30")).hex);
    assert_string_not_equal(plain.hex, digest_with(SCALE_QUICK, SETTINGS("n=2", "seed=1")).hex);
}

static Digest digest_of_text(const char *text) {
    Loaded loaded = load(text, SCALE_QUICK, NO_SETTINGS);
    const Digest digest = loaded.setup.digest;
    unload(&loaded);
    return digest;
}

static void the_model_may_be_stated_anywhere_and_a_file_may_have_its_own(void **state) {
    (void)state;
#define BOX "bodies: [{box: {size: 1}}]"
    Loaded loaded = load(BOX, SCALE_QUICK, NO_SETTINGS);
    const ppn_world *world = &loaded.built.world, library = ppn_world_default();
    assert_true(world->model == library.model && world->dt == library.dt &&
                world->tolerance == library.tolerance && world->barrier == library.barrier &&
                world->contact_stiffness == library.contact_stiffness && !world->integrator);
    const Digest released = loaded.setup.released_digest;
    assert_string_not_equal(loaded.setup.digest.hex, released.hex);
    unload(&loaded);
    assert_string_equal(digest_of_text("model: Paper\n" BOX).hex, released.hex);
    assert_string_equal(digest_of_text("parameters: {model: paper}\n" BOX).hex, released.hex);

    loaded = load("model: paper\nintegrator: backward-euler\nparameters: {dt: 1 / 30}\n" BOX,
                  SCALE_QUICK, SETTINGS("model=accurate", "stick_speed=0.5"));
    assert_true(world->model == PPN_MODEL_ACCURATE && world->stepping == PPN_STEPPING_FIXED &&
                world->integrator == ppn_integrator_find("backward-euler") &&
                world->stick_speed == 0.5);
    unload(&loaded);

    loaded = load("parameters: {model: 2, contact_distance: 0.25}\nderived: {stepping: 1}\n"
                  "contact_distance: contact_distance / model\n" BOX,
                  SCALE_QUICK, SETTINGS("model=4", SCENE_PAPER_MODEL));
    assert_true(world->model == PPN_MODEL_PAPER && world->contact_distance == 0.0625);
    unload(&loaded);
}

static void the_digest_follows_content_not_comments_or_layout(void **state) {
    (void)state;
    const Digest plain =
        digest_of_text("parameters: {a: {default: 1}}\n"
                       "bodies: [{box: {size: a}, transform: [{rotate_x: 9}, {rotate_y: 9}]}]");
    assert_string_equal(
        plain.hex,
        digest_of_text(
            "# A box\ndescription: A box\n\nparameters:\n"
            "  a: {default: 1, about: its side}\nbodies:\n  - box:  # here\n      size: 'a'\n"
            "    transform:\n      - rotate_x: &angle 9\n      - rotate_y: *angle\n")
            .hex);
    assert_string_not_equal(
        plain.hex,
        digest_of_text("parameters: {a: {default: 1}}\n"
                       "bodies: [{box: {size: a}, transform: [{rotate_y: 9}, {rotate_x: 9}]}]")
            .hex);
    assert_string_not_equal(
        plain.hex,
        digest_of_text("parameters: {a: {default: 1}}\n"
                       "bodies: [{box: {size: a}, transform: [{rotate_x: 9}, {rotate_y: 8}]}]")
            .hex);
}

static void paper_scale_has_the_sizes_of_table_1(void **state) {
    (void)state;
    const struct {
        const char *name;
        double dofs, duration;
    } rows[] = {{"sphere", 3e3, 12},     {"press", 47e3, 5},        {"uturn", 87e3, 12},
                {"jelly", 570e3, 10},    {"drop", 566e3, 7.5},      {"tumbler", 7e3, 15},
                {"slingshot", 71e3, 15}, {"cloth", 3 * 64 * 64, 20}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Loaded loaded = load(rows[i].name, SCALE_PAPER, NO_SETTINGS);
        const ppn_world *world = &loaded.built.world;
        int64_t dofs = 0;
        for (const ppn_body *body = world->bodies; body < world->bodies + world->body_count; body++)
            if (body->kind != PPN_BODY_OBSTACLE)
                dofs += body->kind == PPN_BODY_RIGID ? 6 : 3 * body->mesh.vertex_count;
        assert_int_equal(dofs, loaded.setup.estimated_dofs);
        assert_within((double)dofs, rows[i].dofs, 0.1 * rows[i].dofs);
        assert_within((double)loaded.setup.steps * loaded.setup.dt, rows[i].duration, 1e-9);
        unload(&loaded);
    }
}

static int64_t count_with_commas(const char *text) {
    int64_t count = 0;
    for (; *text && *text != '|'; text++)
        if (*text >= '0' && *text <= '9') count = 10 * count + (*text - '0');
    return count;
}

// Its figures are for the armadillo, so rows that fall back to the stand-in cannot be compared.
static void the_manual_lists_each_scene_with_its_sizes(void **state) {
    (void)state;
    Bytes page;
    assert_ok(bytes_read(&page, MANUAL, 1 << 20, NULL), NULL);
    for (size_t i = 0; i < scene_builtin_names().count; i++) {
        const char *name = names_at(scene_builtin_names(), i);
        char start[64];
        snprintf(start, sizeof start, "\n| `%s` |", name);
        const char *cell = strstr(page.data, start);
        Scene *scene = NULL;
        assert_ok(cell ? scene_open(&scene, name, NULL) : PPN_INVALID, NULL);
        for (int column = -3; column < SCALE_COUNT; column++) {
            cell += strcspn(cell, "|") + 1;
            if (column < 0) continue;
            SceneSetup setup;
            assert_ok(scene_resolve(&setup, scene, (Scale)column, NULL, 0, NULL), NULL);
            if (!setup.stand_in) assert_int_equal(count_with_commas(cell), setup.estimated_dofs);
            scene_setup_free(&setup);
        }
        scene_close(scene);
    }
    free(page.data);
}

static void the_stand_in_is_held_and_pulled_like_the_armadillo(void **state) {
    (void)state;
    Loaded loaded = load("slingshot", SCALE_QUICK, SETTINGS("mesh=Stand-In", "release=2"));
    assert_true(loaded.setup.stand_in);
    assert_int_equal(loaded.setup.input_count, 0);
    const ppn_pin *pull = &loaded.built.world.pins[1];
    assert_true(pull->vertex_count > 5 && pull->release == 2);
    assert_point(carried(pull->motion, 2, (Vec3){0}), 0, -1.5, 0);
    unload(&loaded);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_setting_wins_over_the_scale_and_the_scale_over_the_default),
        cmocka_unit_test(steps_apply_in_order_to_each_copy),
        cmocka_unit_test(the_digest_follows_values_not_their_spelling),
        cmocka_unit_test(the_model_may_be_stated_anywhere_and_a_file_may_have_its_own),
        cmocka_unit_test(the_digest_follows_content_not_comments_or_layout),
        cmocka_unit_test(paper_scale_has_the_sizes_of_table_1),
        cmocka_unit_test(the_manual_lists_each_scene_with_its_sizes),
        cmocka_unit_test(the_stand_in_is_held_and_pulled_like_the_armadillo),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
