// Every built-in scene converges at quick scale, does what it is meant to, and never intersects.
// `test_scenes_builtin STRATEGY SEED` runs them under another strategy and seed than ppn and 1.
#include "tests/scenes/common/crossings.h"
#include "tests/scenes/common/loaded.h"

// The sanitizers slow the solver over tenfold, so they get the first third of each scene.
#ifdef __SANITIZE_ADDRESS__
enum { WHOLE_RUNS = 0 };
#else
enum { WHOLE_RUNS = 1 };
#endif

static const char *strategy = "ppn", *seed = "1";

typedef struct Outcome {
    const ppn_world *world;
    const Surface *bodies; // at the end
    ppn_sim_state last;
    double lowest_z, lowest_y; // of the centroid, over the run
} Outcome;

static bool may_touch(const ppn_world *world, const ppn_body *a, const ppn_body *b) {
    if (a->kind == PPN_BODY_OBSTACLE && b->kind == PPN_BODY_OBSTACLE) return false;
    return world->contact;
}

static void assert_no_crossing(const Outcome *outcome) {
    const ppn_world *world = outcome->world;
    for (int32_t a = 0; a < world->body_count; a++)
        for (int32_t b = 0; b < world->body_count; b++)
            if (may_touch(world, &world->bodies[a], &world->bodies[b]) &&
                surfaces_cross(&outcome->bodies[a], &outcome->bodies[b]))
                fail_msg("%s crosses %s in step %d", world->bodies[a].name, world->bodies[b].name,
                         (int)outcome->last.step);
}

// The largest angle, in degrees, by which a line from a body's first vertex to another has turned.
static double turn_of(const Outcome *outcome, int32_t body) {
    const ppn_mesh *mesh = &outcome->world->bodies[body].mesh;
    const Vec3 *x = outcome->bodies[body].positions;
    double largest = 0;
    for (int32_t i = 1; i < mesh->vertex_count; i++) {
        const Vec3 rest = vec3_sub(vec3_load(mesh->vertices + 3 * i), vec3_load(mesh->vertices));
        const Vec3 now = vec3_sub(x[i], x[0]);
        largest = greater(largest, atan2(vec3_norm(vec3_cross(rest, now)), vec3_dot(rest, now)));
    }
    return largest * 180 / M_PI;
}

static double lowest_of(const Outcome *outcome, int32_t body) {
    double lowest = INFINITY;
    for (int32_t i = 0; i < outcome->world->bodies[body].mesh.vertex_count; i++)
        lowest = lesser(lowest, outcome->bodies[body].positions[i].z);
    return lowest;
}

// Between the nearest vertices of two bodies.
static double gap_between(const Outcome *outcome, int32_t a, int32_t b) {
    const Vec3 *x = outcome->bodies[a].positions, *y = outcome->bodies[b].positions;
    double gap = INFINITY;
    for (int32_t i = 0; i < outcome->world->bodies[a].mesh.vertex_count; i++)
        for (int32_t j = 0; j < outcome->world->bodies[b].mesh.vertex_count; j++)
            gap = lesser(gap, vec3_norm(vec3_sub(x[i], y[j])));
    return gap;
}

static bool did_its_job(const char *name, const Outcome *outcome) {
    const ppn_sim_state *last = &outcome->last;
    if (names_equal(name, "bar")) return outcome->lowest_z < -0.05; // it hangs once let go
    if (names_equal(name, "block")) return last->centroid[0] > 0.1 && last->kinetic_energy < 1e-4;
    if (names_equal(name, "cloth") || names_equal(name, "uturn")) return last->contacts > 10;
    if (names_equal(name, "drop")) // the lower has landed on the floor, and the upper on it
        return lowest_of(outcome, 0) < 2e-3 && gap_between(outcome, 0, 1) < 3e-3;
    if (names_equal(name, "extrusion")) return fabs(last->centroid[0] - 0.5) < 0.05;
    if (names_equal(name, "jelly")) return outcome->lowest_z < -0.05 && last->contacts > 0;
    if (names_equal(name, "slingshot")) return outcome->lowest_y < -0.5 && last->centroid[1] > -0.5;
    if (names_equal(name, "sphere")) // it still rolls; sliding, it would stop at v² / (2 μ g) = 1 m
        return last->centroid[0] > 1.3 && last->kinetic_energy > 0.02 && last->contacts > 0;
    return turn_of(outcome, 0) > 45 && last->contacts > 20; // the press and the tumbler roll bodies
}

static void follow(Outcome *outcome, Surface *bodies, const SceneSetup *setup) {
    ppn_solver_options options = ppn_solver_options_default();
    options.strategy = ppn_strategy_find(strategy);
    options.threads = 1;
    ppn_sim *sim = NULL;
    ppn_error error;
    assert_ok(ppn_sim_create(&sim, outcome->world, &options, &error), &error);
    for (int64_t step = 1; step <= (WHOLE_RUNS ? setup->steps : (setup->steps + 2) / 3); step++) {
        ppn_result result;
        assert_ok(ppn_sim_step(&result, sim, NULL, &error), &error);
        assert_string_equal(ppn_stop_name(result.stop), "converged");
        const ppn_sim_state state = outcome->last = ppn_sim_measure(sim);
        outcome->lowest_y = lesser(outcome->lowest_y, state.centroid[1]);
        outcome->lowest_z = lesser(outcome->lowest_z, state.centroid[2]);
        for (int32_t i = 0; i < outcome->world->body_count; i++)
            ppn_sim_vertices((double *)bodies[i].positions, NULL, sim, i);
        assert_no_crossing(outcome);
    }
    ppn_sim_destroy(sim);
}

static void runs_well(void **state) {
    const char *name = *state;
    char setting[64];
    snprintf(setting, sizeof setting, "seed=%s", seed);
    Loaded loaded = load(name, SCALE_QUICK, SETTINGS(setting));
    const ppn_world *world = &loaded.built.world;
    Surface bodies[64] = {{0}};
    if (world->body_count < 1 || world->body_count > (int32_t)COUNT_OF(bodies)) abort();
    for (int32_t i = 0; i < world->body_count; i++) {
        bodies[i].positions = calloc((size_t)world->bodies[i].mesh.vertex_count, sizeof(Vec3));
        assert_ok(mesh_surface(&bodies[i].triangles, &world->bodies[i].mesh), NULL);
    }
    Outcome outcome = {.world = world, .bodies = bodies};
    follow(&outcome, bodies, &loaded.setup);
    if (WHOLE_RUNS) assert_true(did_its_job(name, &outcome));
    for (int32_t i = 0; i < world->body_count; i++) {
        free(bodies[i].positions);
        free(bodies[i].triangles.items);
    }
    unload(&loaded);
}

static void a_crossing_is_seen(void **state) {
    (void)state;
    Vec3 x[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0.2, 0.2, -1e-9}, {0.2, 0.2, 1}, {0.3, 0.2, 1}};
    Triangle triangles[] = {{{0, 1, 2}}, {{3, 4, 5}}};
    const Surface surface = {x, {triangles, 2, 2}};
    assert_true(surfaces_cross(&surface, &surface));
    x[3].z = 1e-9;
    assert_false(surfaces_cross(&surface, &surface));
}

int main(int argc, char **argv) {
    if (argc > 2) strategy = argv[1], seed = argv[2];
    const Names names = scene_builtin_names();
    struct CMUnitTest tests[32] = {cmocka_unit_test(a_crossing_is_seen)};
    for (size_t i = 0; i < names.count; i++)
        tests[i + 1] = (struct CMUnitTest){.name = names_at(names, i),
                                           .test_func = runs_well,
                                           .initial_state = (void *)names_at(names, i)};
    return _cmocka_run_group_tests("builtin", tests, names.count + 1, NULL, NULL);
}
