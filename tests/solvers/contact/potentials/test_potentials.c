// Barrier and friction between two triangles against their formulas and finite differences, for
// each kind of closest features, each barrier and each way that the two bodies can move.
#include "solvers/contact/potentials/friction.h"
#include "tests/solvers/common/all_pairs.h"
#include "tests/solvers/common/checks.h"

#define GAP 0.04 // the contact distance is 0.1, so that all entries of a Hessian are alike in size
#define FRICTION 0.6

typedef struct Encounter {
    Vec3 triangles[2][3];
    int sizes[2]; // of the closest features that it must bring about, the smaller first
    bool mollified;
} Encounter;

#define TIP_DOWN                                                                                   \
    {                                                                                              \
        {0, 0, GAP}, {0.6, 0.3, 1}, {                                                              \
            -0.4, 0.5, 0.9                                                                         \
        }                                                                                          \
    }
#define RIDGE                                                                                      \
    {                                                                                              \
        {-0.7, 0, 0}, {0.9, 0, 0}, {                                                               \
            0.1, 0.2, -1                                                                           \
        }                                                                                          \
    }

static const Encounter ENCOUNTERS[] = {
    {{TIP_DOWN, {{-0.8, -0.5, 0}, {0.9, -0.4, 0}, {0.1, 1, 0}}}, {1, 3}, false},
    {{TIP_DOWN, RIDGE}, {1, 2}, false},
    {{TIP_DOWN, {{0.01, 0.02, 0}, {0.5, -0.3, -1}, {-0.6, 0.1, -0.8}}}, {1, 1}, false},
    {{{{-0.3, -0.6, GAP}, {0.4, 0.7, GAP}, {0.1, 0, 1}}, RIDGE}, {2, 2}, false},
    // Nearly parallel edges: across each other, side by side, and end to end.
    {{{{-0.4, -0.008, GAP}, {0.5, 0.01, GAP}, {0, 0.1, 1}}, RIDGE}, {2, 2}, true},
    {{{{-0.4, 0.02, GAP}, {0.5, 0.035, GAP + 0.01}, {0, 0.1, 1}}, RIDGE}, {1, 2}, true},
    {{{{0.93, 0.01, GAP}, {1.8, 0.025, GAP + 0.01}, {1.5, 0.1, 1}}, RIDGE}, {1, 1}, true},
};

typedef struct Setup {
    Stage stage;
    const Encounter *encounter;
    Mobility mobilities[2];
    Mat3 start_rotation; // of rigid bodies
} Setup;

static Vec3 corner_of(const Setup *setup, int body, int k) {
    return mat3_apply(rotation_about((Vec3){0.5, 0.9, -0.4}), setup->encounter->triangles[body][k]);
}

static Vec3 centre_of(const Setup *setup, int body) {
    Vec3 centre = {0, 0, 0};
    for (int k = 0; k < 3; k++)
        centre = vec3_add_scaled(centre, 1.0 / 3, corner_of(setup, body, k));
    return centre;
}

// Adds a body that starts far off, and that the turn θ and a translation bring to the encounter.
static void add_body(Setup *setup, int body, Vec3 theta) {
    const Mobility mobility = setup->mobilities[body];
    const Mat3 undo = mat3_transpose(mat3_product(rotation_of_turn(theta), setup->start_rotation));
    Vec3 rest[3];
    for (int k = 0; k < 3; k++) {
        rest[k] = corner_of(setup, body, k);
        if (mobility == MOBILITY_CONSTANT) continue;
        // A cloth ends up stretched, as the mollifier must go by rest lengths.
        rest[k] = vec3_add_scaled((Vec3){10 + 10 * body, 0, 0},
                                  mobility == MOBILITY_RIGID ? 1 : 0.95, mat3_apply(undo, rest[k]));
    }
    ppn_body *const added = stage_triangle(
        &setup->stage, mobility == MOBILITY_DEFORMABLE ? PPN_BODY_CLOTH : PPN_BODY_OBSTACLE, rest);
    if (mobility == MOBILITY_RIGID)
        added->motion = (ppn_motion){stay_rotated, &setup->start_rotation};
}

static void assert_encounter_met(const Setup *setup, const AllPairs *pairs) {
    bool met = false;
    for (size_t p = 0; p < pairs->close.count; p++) {
        const ClosePair *const pair = &pairs->close.items[p];
        int sizes[2] = {0, 0};
        for (int i = 0; i < 4; i++) sizes[pair->vertices[i] / 3] += pair->closest.weights[i] != 0;
        met |= sizes[0] == setup->encounter->sizes[0] && sizes[1] == setup->encounter->sizes[1] &&
               (pair->mollifier < 0.9) == setup->encounter->mollified;
    }
    assert_true(met);
    assert_false(pairs->crossed);
}

// Leaves the unknowns of the encounter in sim->next, with rigid bodies turned by about `angle`.
static void meet(Setup *setup, AllPairs *pairs, double angle) {
    const Vec3 thetas[2] = {vec3_scale(angle, (Vec3){0.6, -0.5, 0.7}),
                            vec3_scale(angle, (Vec3){-0.3, 0.9, 0.4})};
    for (int body = 0; body < 2; body++) add_body(setup, body, thetas[body]);
    // A world needs one body that is no obstacle.
    stage_box(&setup->stage, PPN_BODY_RIGID, (Vec3){0, 0, 30}, (Vec3){1, 1, 1});
    stage_start(&setup->stage);
    ppn_sim *const sim = setup->stage.sim;
    memcpy(sim->next.items, sim->x.items, sizeof(Vec3) * sim->x.count);
    for (int v = 0; v < 6; v++) {
        Vec3 *const node = &sim->next.items[sim->vertex_nodes.items[v]];
        if (setup->mobilities[v / 3] == MOBILITY_DEFORMABLE) *node = corner_of(setup, v / 3, v % 3);
        if (setup->mobilities[v / 3] != MOBILITY_RIGID) continue;
        node[0] = centre_of(setup, v / 3);
        node[1] = thetas[v / 3];
    }
    all_pairs_find(pairs, &setup->stage, sim->next.items);
    assert_encounter_met(setup, pairs);
}

static void for_each_setup(void (*check)(Setup *setup), ppn_simd simd) {
    for (size_t e = 0; e < COUNT_OF(ENCOUNTERS); e++)
        for (int both = 1; both < 9; both++) // 0 would be two constant bodies
            for (ppn_barrier barrier = PPN_BARRIER_CUBIC; barrier <= PPN_BARRIER_INVERSE;
                 barrier++) {
                Setup setup = {.encounter = &ENCOUNTERS[e],
                               .mobilities = {(Mobility)(both / 3), (Mobility)(both % 3)},
                               .start_rotation = rotation_about((Vec3){-0.2, 0.3, 0.4})};
                stage_init(&setup.stage);
                setup.stage.world.contact_distance = 0.1;
                setup.stage.world.barrier = barrier;
                setup.stage.world.dt = 1;
                setup.stage.rule.friction = FRICTION;
                setup.stage.options.simd = simd;
                check(&setup);
                ppn_sim_destroy(setup.stage.sim);
            }
}

static void check_barrier(Setup *setup) {
    AllPairs pairs;
    meet(setup, &pairs, 0.8);
    const NodeArray *const x = &setup->stage.sim->next;
    assert_within(contact_energy(NULL, &setup->stage, x->items), pairs.energy,
                  1e-10 * pairs.energy);
    assert_derivatives(contact_energy, &setup->stage, x);
    free(pairs.close.items);
}

static void barriers(void **state) {
    (void)state;
    FOR_EACH_SIMD(simd) for_each_setup(check_barrier, simd);
}

// dt times a vertex's velocity at the end of a step from `start` to x.
static Vec3 travel(const Setup *setup, int32_t vertex, const Vec3 *start, const Vec3 *x,
                   Vec3 position) {
    const Mobility mobility = setup->mobilities[vertex / 3];
    if (mobility == MOBILITY_CONSTANT) return (Vec3){0, 0, 0};
    const int32_t node = setup->stage.sim->vertex_nodes.items[vertex];
    const Vec3 moved = vec3_sub(x[node], start[node]);
    if (mobility == MOBILITY_DEFORMABLE) return moved;
    return vec3_add(moved, vec3_cross(x[node + 1], vec3_sub(position, x[node])));
}

// Every pair must stick, or else every pair must slip.
static double friction_formula(const Setup *setup, const AllPairs *lagged, const Vec3 *start,
                               const Vec3 *x, bool sticking) {
    const ppn_world *const world = &setup->stage.world;
    const double s = 0.01 * world->dt, h = 1e-7;
    Vec3 positions[MAX_VERTICES];
    place_vertices(positions, &setup->stage, x);
    double energy = 0;
    for (size_t p = 0; p < lagged->close.count; p++) {
        const ClosePair *const pair = &lagged->close.items[p];
        Vec3 relative = {0, 0, 0};
        for (int i = 0; i < 4; i++)
            relative = vec3_add_scaled(
                relative, pair->closest.weights[i],
                travel(setup, pair->vertices[i], start, x, positions[pair->vertices[i]]));
        const double d = vec3_norm(pair->closest.gap);
        const double u = vec3_norm(vec3_cross(relative, pair->closest.gap)) / d;
        const double force =
            (barrier_formula(world, d - h) - barrier_formula(world, d + h)) / (2 * h);
        assert_int_equal(u < s, sticking);
        energy += FRICTION * force * (sticking ? u * u / (2 * s) : u - s / 2);
    }
    return energy;
}

// An Energy of a Stage. Its barriers are left out, as they would drown friction's derivatives.
static double friction_energy(Derivatives *derivatives, void *stage, const Vec3 *x) {
    contact_energy(NULL, stage, x);
    const ppn_sim *const sim = ((Stage *)stage)->sim;
    const Problem *const problem = &sim->problem;
    Term terms[CONTACT_TERMS];
    int count = 0;
    for (int t = problem->fixed_count; t < problem->term_count; t++)
        if (problem->terms[t].kernel == PICK_KERNEL(sim->contact.candidates.simd, friction_kernel))
            terms[count++] = problem->terms[t];
    return sum_terms(derivatives, terms, count, x);
}

static void check_friction(Setup *setup) {
    static const double MOVES[] = {0, 1e-3, 0.4}; // the stick-slip distance is 0.01
    AllPairs lagged;
    meet(setup, &lagged, 0);
    ppn_sim *const sim = setup->stage.sim;
    Vec3 start[MAX_UNKNOWNS / 3], *const x = sim->next.items;
    memcpy(start, x, sizeof *x * sim->next.count);
    assert_int_equal(contact_move(&sim->contact, start), PPN_OK);
    assert_int_equal(contact_lag_friction(&sim->contact), PPN_OK);

    uint64_t random = 6;
    for (size_t m = 0; m < COUNT_OF(MOVES); m++) {
        for (size_t i = 0; i < sim->next.count; i++)
            x[i] = vec3_add(start[i], random_vec3(&random, MOVES[m]));
        const double expected = friction_formula(setup, &lagged, start, x, MOVES[m] < 0.01);
        assert_within(friction_energy(NULL, &setup->stage, x), expected, 1e-8 * expected + 1e-20);
        assert_derivatives(friction_energy, &setup->stage, &sim->next);
    }
    free(lagged.close.items);
}

static void friction_at_rest_in_stick_and_in_slip(void **state) {
    (void)state;
    FOR_EACH_SIMD(simd) for_each_setup(check_friction, simd);
}

// The accurate model's slip, which starts from an origin of each vertex's own.
static void check_friction_from_origins(Setup *setup) {
    static const double MOVES[] = {1e-3, 0.4};
    if (setup->stage.world.barrier != PPN_BARRIER_INVERSE) return;
    AllPairs lagged;
    meet(setup, &lagged, 0.5);
    ppn_sim *const sim = setup->stage.sim;
    Vec3 origins[MAX_VERTICES];
    uint64_t random = 7;
    assert_ok(contact_move(&sim->contact, sim->next.items));
    sim->contact.context.origins = origins;
    assert_ok(contact_lag_friction(&sim->contact));
    for (size_t m = 0; m < COUNT_OF(MOVES); m++) {
        // The first body slips by `way` as a whole.
        const Vec3 way = random_vec3(&random, MOVES[m]);
        for (size_t v = 0; v < sim->contact.positions.count; v++)
            origins[v] = vec3_add_scaled(sim->contact.positions.items[v],
                                         -(sim->contact.surface.vertices.items[v].body == 0), way);
        double expected = 0;
        for (const ClosePair *pair = lagged.close.items;
             pair < lagged.close.items + lagged.close.count; pair++) {
            const double d = vec3_norm(pair->closest.gap), h = 1e-7, s = 0.01;
            const double u = vec3_norm(vec3_cross(way, pair->closest.gap)) / d;
            const double force = (barrier_formula(&setup->stage.world, d - h) -
                                  barrier_formula(&setup->stage.world, d + h)) /
                                 (2 * h);
            expected += FRICTION * pair->mollifier * force * (u < s ? u * u / (2 * s) : u - s / 2);
        }
        assert_within(friction_energy(NULL, &setup->stage, sim->next.items), expected,
                      1e-6 * expected);
        assert_derivatives(friction_energy, &setup->stage, &sim->next);
        contact_energy(NULL, &setup->stage, sim->next.items);
    }
    free(lagged.close.items);
}

static void friction_from_origins(void **state) {
    (void)state;
    FOR_EACH_SIMD(simd) for_each_setup(check_friction_from_origins, simd);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(barriers),
        cmocka_unit_test(friction_at_rest_in_stick_and_in_slip),
        cmocka_unit_test(friction_from_origins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
