// Random small scenes, from 1 mm to 10 m and from 1e3 to 2e11 Pa, with every default left alone.
// What must hold of each either holds, or the run has warned or stopped.
//
// PPN_TEST_SCENES=N tries N scenes of each kind, and prints every one that is not right.
#include "solvers/base/random.h"
#include "solvers/base/vec3.h"
#include "tests/scenes/common/loaded.h"

enum { QUICK_SCENES = 12, MAX_VERTICES = 256, TEXT_SIZE = 2048 };

#define GRAVITY 9.81

typedef struct Trial {
    uint64_t random;
    char text[TEXT_SIZE];
    double size, young, density, speed, dt;
    int steps;
    bool rigid;
    double expected; // the kind's own figure

    // Of the first body.
    const ppn_body *body;
    Vec3 rest[MAX_VERTICES], x[MAX_VERTICES], v[MAX_VERTICES];
    int count;
    Vec3 momenta[2];
    ppn_sim *sim;
} Trial;

// ---- Writing scenes -----------------------------------------------------------------------------

static double uniform(Trial *trial, double low, double high) {
    return low + (high - low) * (random_signed(&trial->random) + 1) / 2;
}

// Rounded to three digits, as the scene's text has it.
static double spread(Trial *trial, double low, double high) {
    char text[32];
    snprintf(text, sizeof text, "%.3g", exp(uniform(trial, log(low), log(high))));
    return strtod(text, NULL);
}

static int pick(Trial *trial, int count) {
    return (int)(random_next(&trial->random) % (uint64_t)count);
}

__attribute__((format(printf, 2, 3))) static void say(Trial *trial, const char *format, ...) {
    const size_t used = strlen(trial->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(trial->text + used, sizeof trial->text - used, format, arguments);
    va_end(arguments);
}

static void begin(Trial *trial, int steps, const char *settings) {
    trial->steps = steps;
    say(trial,
        "%s\nparameters: {dt: %.17g, duration: %d * dt}\n"
        "derived: {L: %g, V: %g}\nbodies:\n  - name: body\n    density: %g\n",
        settings, trial->dt, steps, trial->size, trial->speed, trial->density);
}

static void say_material(Trial *trial, bool may_be_rigid) {
    trial->rigid = may_be_rigid && pick(trial, 3) == 0;
    if (trial->rigid)
        say(trial, "    kind: rigid\n");
    else
        say(trial, "    young: %g\n    poisson: %.2f\n", trial->young, uniform(trial, 0, 0.45));
}

// At most L across, in any direction.
static void say_any_body(Trial *trial) {
    static const char *const SHAPES[] = {
        "box: {size: L / 2, cells: 2}",
        "box: {size: [0.7 * L, L / 2, L / 100], cells: [2, 2, 1]}",
        "ball: {radius: L / 2, cells: 2}",
        "rod: {radius: L / 30, length: 0.9 * L, cells: [1, 4, 1]}",
        "sheet: {size: 0.7 * L, cells: 3}\n    thickness: L / 100",
    };
    const int shape = pick(trial, 5);
    say(trial, "    %s\n", SHAPES[shape]);
    say_material(trial, shape < 4);
    const double turned = pick(trial, 3) ? 180 : 0, first = uniform(trial, 0, turned);
    say(trial, "    transform:\n      rotate_x: %.0f\n      rotate_y: %.0f\n", first,
        uniform(trial, 0, turned));
}

// ---- The kinds of scene. Each check returns what is wrong after a step, or NULL.
// -----------------

static void write_rest(Trial *trial) {
    begin(trial, 3, "gravity: [0, 0, 0]");
    say_any_body(trial);
    say(trial, "      translate: [%.1f * L, 0, 0]\n", uniform(trial, 0, 10));
}

static const char *check_rest(Trial *trial, int step) {
    (void)step;
    for (int i = 0; i < trial->count; i++)
        if (vec3_norm(vec3_sub(trial->x[i], trial->rest[i])) > 1e-6 * trial->size)
            return "it moved";
    return NULL;
}

static void write_flight(Trial *trial) {
    begin(trial, 10, "gravity: [0, 0, 0]");
    say_any_body(trial);
    const double spin = spread(trial, 1e-3, 1) / trial->dt * 180 / M_PI;
    say(trial, "    velocity: [0.6 * V, 0, 0.8 * V]\n    spin: [0.6 * %g, 0.48 * %g, 0.64 * %g]\n",
        spin, spin, spin);
    trial->expected = spin * M_PI / 180 * trial->size / 2;
}

// A rigid body's mass is spread over its tetrahedra, where the others' is lumped at the vertices.
static void measure_momenta(Vec3 momenta[2], const Trial *trial) {
    const ppn_mesh *const mesh = &trial->body->mesh;
    const int size = mesh->tetrahedron_count ? 4 : 3;
    const int32_t *cell = size == 4 ? mesh->tetrahedra : mesh->triangles;
    double mass = 0;
    Vec3 moment = {0, 0, 0};
    momenta[0] = momenta[1] = moment;
    for (int e = 0; e < mesh->tetrahedron_count + mesh->triangle_count; e++, cell += size) {
        Vec3 edges[3], x = {0, 0, 0}, v = x, own = x;
        for (int k = 1; k < size; k++)
            edges[k - 1] = vec3_sub(trial->rest[cell[k]], trial->rest[cell[0]]);
        const Vec3 normal = vec3_cross(edges[0], edges[1]);
        const double weight = size == 4 ? fabs(vec3_dot(normal, edges[2])) : vec3_norm(normal);
        for (int k = 0; k < size; k++) {
            x = vec3_add(x, trial->x[cell[k]]);
            v = vec3_add(v, trial->v[cell[k]]);
            own = vec3_add(own, vec3_cross(trial->x[cell[k]], trial->v[cell[k]]));
        }
        mass += weight;
        moment = vec3_add_scaled(moment, weight / size, x);
        momenta[0] = vec3_add_scaled(momenta[0], weight / size, v);
        momenta[1] = trial->rigid
                         ? vec3_add_scaled(momenta[1], weight / 20, vec3_add(own, vec3_cross(x, v)))
                         : vec3_add_scaled(momenta[1], weight / size, own);
    }
    momenta[0] = vec3_scale(1 / mass, momenta[0]);
    momenta[1] = vec3_sub(momenta[1], vec3_cross(moment, momenta[0]));
}

// Motion below the tolerance may be lost, as long as the body ends about where it should.
static const char *check_flight(Trial *trial, int step) {
    Vec3 now[2];
    measure_momenta(step == 0 ? trial->momenta : now, trial);
    if (step == 0) return NULL;
    const double fastest = greater(trial->speed, trial->expected);
    const double allowed =
        greater(0.05 * fastest, 2e-3 * greater(1, trial->size / (step * trial->dt)));
    if (vec3_norm(vec3_sub(now[0], trial->momenta[0])) > allowed) return "its momentum changed";
    const double change =
        vec3_norm(vec3_sub(now[1], trial->momenta[1])) / vec3_norm(trial->momenta[1]);
    return change > (trial->rigid ? 1e-3 : 0.11) &&
                   change * trial->expected > allowed * !trial->rigid + 2e-3
               ? "its angular momentum changed"
               : NULL;
}

static void write_throw(Trial *trial) {
    static const char *const GROUNDS[] = {
        "floor: {reach: 1000 * L + 100}",
        "kind: obstacle, box: {size: 1000 * L + 100}, transform: {base: [L, 7 * L, -1000 * L - "
        "100]}",
        "kind: obstacle, box: {size: [1000 * L + 100, 1000 * L + 100, L / 100]}, transform: {base: "
        "[L, 7 * L, -L / 100]}",
    };
    begin(trial, 8, "");
    say_any_body(trial);
    say(trial, "      base: [0, 0, %.2f * (V * dt + 9.81 * dt^2)]\n", uniform(trial, 0.3, 4));
    say(trial, "    velocity: [%.2f * V, 0, -V]\n", uniform(trial, 0, pick(trial, 2)));
    say(trial, "  - {name: ground, %s}\n", GROUNDS[pick(trial, 3)]);
    say(trial, "contact: [{between: [body, ground], friction: %g}]\n", 0.4 * pick(trial, 2));
}

static const char *check_throw(Trial *trial, int step) {
    (void)step;
    for (int i = 0; i < trial->count; i++)
        if (trial->x[i].z <= 0) return "it is below the ground";
    return NULL;
}

// Two edges meet, and no vertex goes through anything.
static void write_crossing(Trial *trial) {
    static const char *const SHAPES[] = {
        "rod: {radius: L / 50, length: L, cells: [1, 3, 1]}",
        "sheet: {size: [L / 10, L], cells: [1, 3]}\n    thickness: L / 100",
    };
    const int shape = pick(trial, 2);
    trial->speed = spread(trial, 0.02, 0.2) * trial->size / trial->dt;
    begin(trial, 2, "gravity: [0, 0, 0]");
    say(trial, "    %s\n", SHAPES[shape]);
    say_material(trial, shape == 0);
    say(trial, "    transform: {base: [0, 0, L / 100]}\n    velocity: [0, 0, -V]\n"
               "  - kind: obstacle\n    rod: {radius: L / 100, length: 3 * L, cells: 1}\n"
               "    transform: {rotate_z: 90, base: [0, 0, -L / 50]}\n");
}

static const char *check_crossing(Trial *trial, int step) {
    (void)step;
    for (int i = 0; i < trial->count; i++)
        if (trial->x[i].z > -trial->size / 50) return NULL;
    return "it is below the bar";
}

static void write_pull(Trial *trial) {
    const bool quasistatic = pick(trial, 2), cloth = !quasistatic && pick(trial, 2);
    trial->expected = spread(trial, 1e-3, 0.3) * trial->size;
    begin(trial, 4, quasistatic ? "quasistatic: true\ngravity: [0, 0, 0]" : "gravity: [0, 0, 0]");
    say(trial, cloth ? "    sheet: {size: L, cells: 3}\n"
                     : "    box: {size: [L, L / 4, L / 4], cells: [4, 1, 1]}\n");
    say_material(trial, false);
    say(trial,
        "    pins:\n      - where: x == x_min\n"
        "      - {where: x == x_max, motion: {translate: [%.17g * t / duration, 0, 0]}}\n",
        trial->expected);
}

static const char *check_pull(Trial *trial, int step) {
    for (int i = 0; i < trial->count && step == trial->steps; i++) {
        if (fabs(trial->rest[i].x) < 0.49 * trial->size) continue;
        const Vec3 target =
            vec3_add(trial->rest[i], (Vec3){trial->rest[i].x > 0 ? trial->expected : 0, 0, 0});
        if (vec3_norm(vec3_sub(trial->x[i], target)) > 0.04 * trial->expected)
            return "a pin is off its script";
    }
    return NULL;
}

// A plate squeezes a block by a tenth, or a lift raises it by as much.
static void write_push(Trial *trial) {
    const bool lift = pick(trial, 2);
    begin(trial, 5, lift ? "" : "gravity: [0, 0, 0]");
    say(trial, "    box: {size: L, cells: 2}\n    transform: {base: [0, 0, L / 1000]}\n");
    say_material(trial, lift);
    say(trial,
        lift ? "  - {floor: {reach: 10 * L}, motion: {translate: [0, 0, 0.1 * L * t / duration]}}\n"
             : "  - kind: obstacle\n    box: {size: [4 * L, 4 * L, L / 5]}\n"
               "    transform: {base: [0.1 * L, 0.3 * L, 1.002 * L]}\n"
               "    motion: {translate: [0, 0, -0.1 * L * t / duration]}\n  - floor: {reach: 10 * "
               "L}\n");
    say(trial, "contact: [{between: [body, floor], friction: 0.5}]\n");
    trial->expected = lift;
}

static const char *check_push(Trial *trial, int step) {
    const double way = 0.1 * trial->size * step / trial->steps;
    const double slack = lesser(0.06 * trial->size, 6e-4) + 1e-3 * trial->dt;
    const double low = trial->expected > 0 ? way : 0,
                 high = trial->expected > 0 ? INFINITY : 1.002 * trial->size - way;
    for (int i = 0; i < trial->count; i++)
        if (trial->x[i].z < low - slack || trial->x[i].z > high + slack)
            return "an obstacle is off its script";
    return NULL;
}

// From rest, down a slope without friction, for long enough that lost motion would show.
static void write_slide(Trial *trial) {
    char gravity[96];
    const double acceleration = spread(trial, 0.01, 3);
    const int steps = 60;
    snprintf(gravity, sizeof gravity, "gravity: [%g, 0, %g]", acceleration, -GRAVITY);
    trial->expected = acceleration * trial->dt * trial->dt * steps * (steps + 1) / 2;
    begin(trial, steps, gravity);
    say(trial, "    box: {size: [L, L, L / 4]}\n    transform: {base: [0, 0, '0.9 * min(L / 10, "
               "1e-3)']}\n");
    say_material(trial, true);
    say(trial, "  - floor: {reach: 1000}\n");
}

static const char *check_slide(Trial *trial, int step) {
    double way = 0;
    for (int i = 0; i < trial->count; i++) way += (trial->x[i].x - trial->rest[i].x) / trial->count;
    const double allowed =
        greater(0.06 * (trial->expected + trial->size * (GRAVITY * trial->density * trial->size >
                                                         0.01 * trial->young)),
                greater(2e-3 * trial->size, 6e-3 * trial->dt));
    return step == trial->steps && fabs(way - trial->expected) > allowed ? "it slid another way"
                                                                         : NULL;
}

// ---- Running them -------------------------------------------------------------------------------

typedef struct Kind {
    void (*write)(Trial *trial);
    const char *(*check)(Trial *trial, int step);
} Kind;

typedef enum Outcome { RIGHT, WARNED, STOPPED, SILENTLY_WRONG, OUTCOMES } Outcome;

static const char *look(Trial *trial, const Kind *kind, int step) {
    ppn_sim_vertices((double *)trial->x, (double *)trial->v, trial->sim, 0);
    return kind->check(trial, step);
}

// Only the tolerance and the time step can be at fault where nothing is stated.
static Outcome simulate(const char **remark, Trial *trial, const Kind *kind) {
    const char *fault = look(trial, kind, 0);
    for (int step = 1; step <= trial->steps; step++) {
        ppn_result result;
        assert_ok(ppn_sim_step(&result, trial->sim, NULL, NULL), NULL);
        *remark = ppn_stop_name(result.stop);
        if (result.stop != PPN_CONVERGED) return STOPPED;
        if (!fault) fault = look(trial, kind, step);
    }
    for (ppn_warning warning = 0; ppn_warning_name(warning); warning++) {
        if (!(*remark = ppn_sim_warning(trial->sim, warning))) continue;
        if (warning == PPN_WARNING_MOTION_BELOW_TOLERANCE || warning == PPN_WARNING_SPIN_DAMPED ||
            warning == PPN_WARNING_INVERTED)
            return WARNED;
        if (warning != PPN_WARNING_VALIDATION_OVERRULED) return SILENTLY_WRONG;
    }
    *remark = fault;
    return fault ? SILENTLY_WRONG : RIGHT;
}

static Outcome try_scene(const Kind *kind, uint64_t seed, const char *solver, bool verbose) {
    Trial trial = {.random = seed};
    trial.size = spread(&trial, 1e-3, 10);
    trial.young = spread(&trial, 1e3, 2e11);
    trial.density = spread(&trial, 10, 2e4);
    trial.speed = spread(&trial, 1e-3, 30);
    trial.dt = spread(&trial, 1e-3, 0.04);
    kind->write(&trial);

    Loaded loaded = load(trial.text, SCALE_QUICK, NO_SETTINGS);
    trial.body = loaded.built.world.bodies;
    trial.count = trial.body->mesh.vertex_count;
    assert_in_range(trial.count, 1, MAX_VERTICES);
    memcpy(trial.rest, trial.body->mesh.vertices, sizeof(Vec3) * (size_t)trial.count);
    ppn_solver_options options = ppn_solver_options_default();
    options.strategy = ppn_strategy_find(solver);
    options.threads = 1;
    ppn_error error;
    if (ppn_sim_create(&trial.sim, &loaded.built.world, &options, &error) != PPN_OK)
        fail_msg("%s\n%s", error.message, trial.text);

    const char *remark = NULL;
    const Outcome outcome = simulate(&remark, &trial, kind);
    if (outcome == SILENTLY_WRONG || (verbose && outcome != RIGHT))
        printf("---\n# scene %d under %s %s: %s\n%s", (int)seed, solver,
               outcome == SILENTLY_WRONG ? "is wrong"
               : outcome == WARNED       ? "warned"
                                         : "stopped",
               remark, trial.text);
    ppn_sim_destroy(trial.sim);
    unload(&loaded);
    return outcome;
}

static void try_kind(void **state) {
    const char *const asked = getenv("PPN_TEST_SCENES");
    const int count = asked ? (int)strtol(asked, NULL, 10) : QUICK_SCENES;
    int outcomes[OUTCOMES] = {0}, wrong_if_fast = 0;
    for (int seed = 1; seed <= count; seed++) {
        outcomes[try_scene(*state, (uint64_t)seed, "ppn", asked)]++;
        if (seed % 2)
            wrong_if_fast += try_scene(*state, (uint64_t)seed, "fast", asked) == SILENTLY_WRONG;
    }
    printf("# %d right, %d warned, %d stopped, %d wrong\n", outcomes[RIGHT], outcomes[WARNED],
           outcomes[STOPPED], outcomes[SILENTLY_WRONG]);
    assert_int_equal(outcomes[SILENTLY_WRONG] + wrong_if_fast, 0);
    assert_true(2 * outcomes[RIGHT] >= count); // to warn of everything is no way out
}

// Friction's normal forces make up nearly all of the residual here, and hide the slide from a
// validation solve that stops too soon.
static void a_slide_that_is_lost_under_a_large_residual_is_warned_of(void **state) {
    (void)state;
    const Kind slide = {write_slide, check_slide};
    assert_int_equal(try_scene(&slide, 20, "ppn", false), WARNED);
    assert_int_equal(try_scene(&slide, 118, "ppn", false), WARNED);
}

#define KIND(name)                                                                                 \
    {                                                                                              \
#name, try_kind, NULL, NULL, &(Kind) {                                                     \
            write_##name, check_##name                                                             \
        }                                                                                          \
    }

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        KIND(rest),  KIND(flight),
        KIND(throw), KIND(crossing),
        KIND(pull),  KIND(push),
        KIND(slide), cmocka_unit_test(a_slide_that_is_lost_under_a_large_residual_is_warned_of)};
    if (argc > 1) cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
