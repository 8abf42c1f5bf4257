#include "tests/scenes/common/trial.h"

#include "solvers/base/random.h"

double uniform(Trial *trial, double low, double high) {
    return low + (high - low) * (random_signed(&trial->random) + 1) / 2;
}

double spread(Trial *trial, double low, double high) {
    char text[32];
    snprintf(text, sizeof text, "%.3g", exp(uniform(trial, log(low), log(high))));
    return strtod(text, NULL);
}

int pick(Trial *trial, int count) {
    return (int)(random_next(&trial->random) % (uint64_t)count);
}

void say(Trial *trial, const char *format, ...) {
    const size_t used = strlen(trial->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(trial->text + used, sizeof trial->text - used, format, arguments);
    va_end(arguments);
}

void begin(Trial *trial, int steps, Vec3 gravity) {
    trial->steps = steps;
    say(trial,
        "gravity: [%.17g, %.17g, %.17g]\nparameters: {duration: %d * dt}\n"
        "derived: {L: %g, V: %.17g}\nbodies:\n  - name: body\n    density: %g\n",
        gravity.x, gravity.y, gravity.z, steps, trial->size, trial->speed, trial->density);
}

void bear(Trial *trial, double stress) {
    trial->young = greater(trial->young, 100 * trial->density * stress);
}

void say_material(Trial *trial, bool may_be_rigid) {
    trial->rigid = may_be_rigid && pick(trial, 3) == 0;
    if (trial->rigid)
        say(trial, "    kind: rigid\n");
    else
        say(trial, "    young: %g\n    poisson: %.2f\n", trial->young, uniform(trial, 0, 0.45));
}

void say_any_body(Trial *trial) {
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

// A rigid body's mass is spread over its tetrahedra, where the others' is lumped at the vertices.
static void measure_momenta(Trial *trial, const ppn_body *body) {
    const ppn_mesh *const mesh = &body->mesh;
    const int size = mesh->tetrahedron_count ? 4 : 3;
    const int32_t *cell = size == 4 ? mesh->tetrahedra : mesh->triangles;
    Momenta sums = {0};
    double mass = 0;
    for (int e = 0; e < mesh->tetrahedron_count + mesh->triangle_count; e++, cell += size) {
        Vec3 edges[3], x = {0, 0, 0}, v = x, own = x;
        for (int k = 1; k < size; k++)
            edges[k - 1] = vec3_sub(trial->rest[cell[k]], trial->rest[cell[0]]);
        const Vec3 normal = vec3_cross(edges[0], edges[1]);
        const double weight = body->density * (size == 4 ? fabs(vec3_dot(normal, edges[2])) / 6
                                                         : vec3_norm(normal) * body->thickness / 2);
        for (int k = 0; k < size; k++) {
            const Vec3 place = vec3_sub(trial->x[cell[k]], trial->x[0]);
            x = vec3_add(x, place);
            v = vec3_add(v, trial->v[cell[k]]);
            own = vec3_add(own, vec3_cross(place, trial->v[cell[k]]));
        }
        mass += weight;
        sums.centre = vec3_add_scaled(sums.centre, weight / size, x);
        sums.linear = vec3_add_scaled(sums.linear, weight / size, v);
        sums.angular = trial->rigid ? vec3_add_scaled(sums.angular, weight / 20,
                                                      vec3_add(own, vec3_cross(x, v)))
                                    : vec3_add_scaled(sums.angular, weight / size, own);
    }
    const Vec3 centre = vec3_scale(1 / mass, sums.centre),
               linear = vec3_scale(1 / mass, sums.linear);
    trial->mass = mass;
    trial->now =
        (Momenta){vec3_add(trial->x[0], centre), linear,
                  vec3_sub(vec3_scale(1 / mass, sums.angular), vec3_cross(centre, linear))};
}

static const char *look(Trial *trial, const ppn_world *world, const Kind *kind, int step) {
    ppn_sim_vertices((double *)trial->x, (double *)trial->v, trial->sim, 0);
    measure_momenta(trial, world->bodies);
    const ppn_sim_state state = ppn_sim_measure(trial->sim);
    trial->energy = state.kinetic_energy + state.elastic_energy -
                    trial->mass * vec3_dot(vec3_load(world->gravity), trial->now.centre);
    if (step > 0) return kind->check(trial, step);
    trial->first = trial->now;
    trial->first_energy = trial->energy;
    return NULL;
}

static Outcome simulate(const char **remark, Trial *trial, const ppn_world *world,
                        const Kind *kind) {
    const char *fault = look(trial, world, kind, 0);
    for (int step = 1; step <= trial->steps; step++) {
        ppn_result result;
        assert_ok(ppn_sim_step(&result, trial->sim, NULL, NULL), NULL);
        *remark = ppn_stop_name(result.stop);
        if (result.stop != PPN_CONVERGED) return STOPPED;
        if (!fault) fault = look(trial, world, kind, step);
    }
    for (ppn_warning warning = 0; ppn_warning_name(warning); warning++)
        if ((*remark = ppn_sim_warning(trial->sim, warning))) return WARNED;
    *remark = fault;
    return fault ? SILENTLY_WRONG : RIGHT;
}

Outcome trial_run(const Kind *kind, uint64_t seed, const char *solver) {
    Trial trial = {.random = seed};
    trial.size = spread(&trial, 1e-3, 10);
    trial.young = spread(&trial, 1e3, 2e11);
    trial.density = spread(&trial, 10, 2e4);
    trial.speed = spread(&trial, 1e-3, 30);
    kind->write(&trial);

    Loaded loaded = load(trial.text, SCALE_QUICK, NO_SETTINGS);
    const ppn_world *const world = &loaded.built.world;
    trial.count = world->bodies->mesh.vertex_count;
    assert_in_range(trial.count, 1, MAX_TRIAL_VERTICES);
    memcpy(trial.rest, world->bodies->mesh.vertices, sizeof(Vec3) * (size_t)trial.count);
    ppn_solver_options options = ppn_solver_options_default();
    options.strategy = ppn_strategy_find(solver);
    options.threads = 1;
    ppn_error error;
    if (ppn_sim_create(&trial.sim, world, &options, &error) != PPN_OK)
        fail_msg("%s\n%s", error.message, trial.text);

    static const char *const WORDS[] = {"", "warned", "stopped", "is wrong"};
    const char *remark = NULL;
    const Outcome outcome = simulate(&remark, &trial, world, kind);
    if (outcome != RIGHT)
        printf("---\n# scene %d under %s %s: %s\n%s", (int)seed, solver, WORDS[outcome], remark,
               trial.text);
    ppn_sim_destroy(trial.sim);
    unload(&loaded);
    return outcome;
}
