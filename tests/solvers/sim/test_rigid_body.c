// Rigid bodies of several shells, against the closed forms for boxes.
#include "solvers/contact/narrow_phase/nesting.h"
#include "solvers/sim/sim.h"
#include "tests/solvers/common/stage.h"

enum { MAX_BOXES = 128, SOLID = 1, CAVITY = -1 };

// Boxes as one surface, and the moments that it should have at a density of 1.
typedef struct Model {
    Vec3 vertices[8 * MAX_BOXES];
    int32_t corners[36 * MAX_BOXES];
    int32_t vertex_count, triangle_count;
    double mass;
    Vec3 first;
    Mat3 second;
    uint64_t random; // picks windings and diagonals; 0 for outward ones
} Model;

static int pick(Model *model, int count) {
    return model->random ? (int)(random_next(&model->random) % (uint64_t)count) : 0;
}

static void add_triangle(Model *model, int32_t a, int32_t b, int32_t c) {
    const bool turned = pick(model, 2);
    memcpy(model->corners + 3 * model->triangle_count++,
           (int32_t[]){a, turned ? c : b, turned ? b : c}, 3 * sizeof(int32_t));
}

static void add_box(Model *model, int sign, Vec3 low, Vec3 high) {
    static const int32_t FACES[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                        {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    const int32_t base = model->vertex_count;
    for (int v = 0; v < 8; v++)
        model->vertices[model->vertex_count++] =
            (Vec3){v & 1 ? high.x : low.x, v & 2 ? high.y : low.y, v & 4 ? high.z : low.z};
    for (int face = 0; face < 6; face++)
        for (int half = 0, start = pick(model, 2); half < 2; half++, start += 2)
            add_triangle(model, base + FACES[face][start], base + FACES[face][(start + 1) % 4],
                         base + FACES[face][(start + 2) % 4]);
    const Vec3 size = vec3_sub(high, low), centre = vec3_add_scaled(low, 0.5, size);
    const double mass = sign * size.x * size.y * size.z;
    model->mass += mass;
    model->first = vec3_add_scaled(model->first, mass, centre);
    model->second = mat3_add_scaled(model->second, mass, mat3_outer(centre, centre));
    for (int k = 0; k < 3; k++) model->second.m[k][k] += mass * pow(vec3_at(size, k), 2) / 12;
}

static void add_cube(Model *model, int sign, double low, double high) {
    add_box(model, sign, (Vec3){low, low, low}, (Vec3){high, high, high});
}

static void turn_model(Model *model, Mat3 rotation) {
    for (int32_t v = 0; v < model->vertex_count; v++)
        model->vertices[v] = mat3_apply(rotation, model->vertices[v]);
    model->first = mat3_apply(rotation, model->first);
    model->second = mat3_product(mat3_product(rotation, model->second), mat3_transpose(rotation));
}

static ppn_body body_of(const Model *model) {
    ppn_body body = ppn_body_default();
    body.kind = PPN_BODY_RIGID;
    body.density = 1;
    body.mesh = (ppn_mesh){.vertex_count = model->vertex_count,
                           .triangle_count = model->triangle_count,
                           .vertices = (const double *)model->vertices,
                           .triangles = model->corners};
    return body;
}

// `other` may be NULL.
static ppn_status create(Stage *stage, const Model *model, const Model *other, ppn_error *error) {
    stage_init(stage);
    stage->bodies[stage->world.body_count++] = body_of(model);
    if (other) stage->bodies[stage->world.body_count++] = body_of(other);
    stage->world.contact = other != NULL;
    return ppn_sim_create(&stage->sim, &stage->world, &stage->options, error);
}

static bool overlaps(const Model *model) {
    Shells shells = {0};
    ShellOverlap overlap;
    const TriangleSoup soup = {model->vertices, model->corners, model->vertex_count,
                               model->triangle_count};
    assert_ok(shells_orient(&shells, &overlap, &soup));
    shells_free(&shells);
    return overlap.found;
}

static void assert_moments(const Model *model, double tolerance) {
    Stage stage;
    assert_ok(create(&stage, model, NULL, NULL));
    const Body *const body = stage.sim->bodies.items;
    const Vec3 centre = vec3_scale(1 / model->mass, model->first);
    const Mat3 spread = mat3_add_scaled(model->second, -model->mass, mat3_outer(centre, centre));
    const double trace = spread.m[0][0] + spread.m[1][1] + spread.m[2][2];
    assert_near(stage.sim->masses.items[0] / model->mass, 1, tolerance);
    assert_near(distance_between(body->rest_centre, centre), 0, tolerance);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            assert_near(body->rest_inertia.m[i][j], (i == j) * trace - spread.m[i][j],
                        tolerance * trace);
    ppn_sim_destroy(stage.sim);
}

static void assert_sound(const Model *model) {
    assert_moments(model, 1e-12);
    assert_false(overlaps(model));
}

static void shells_nest_whatever_their_winding(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 16; seed++) {
        Model model = {.random = seed};
        add_box(&model, SOLID, (Vec3){11, 0, 0}, (Vec3){12, 2, 3});
        add_cube(&model, SOLID, 0, 9);
        assert_sound(&model);
        add_cube(&model, CAVITY, 1, 7);
        assert_sound(&model);
        add_cube(&model, SOLID, 2, 5);
        add_cube(&model, CAVITY, 3, 4);
        add_box(&model, SOLID, (Vec3){5.5, 2, 1}, (Vec3){6.5, 3, 2});  // on the cavity's floor
        add_box(&model, CAVITY, (Vec3){7.5, 1, 0}, (Vec3){8.5, 2, 1}); // a pocket in the base
        assert_sound(&model);
        turn_model(&model, rotation_about((Vec3){0.3, 0.5, 0.7}));
        assert_sound(&model);
    }
}

// Cuts a box into bricks and keeps most. They meet in whole faces, parts of faces, edges and
// corners, and may wall in a void.
static void add_bricks(Model *model, Vec3 low, Vec3 high, int longest) {
    const int axis = pick(model, 3);
    const Vec3 size = vec3_sub(high, low), along = mat3_row(mat3_diagonal(1), axis);
    const int length = (int)vec3_at(size, axis);
    if (vec3_max_norm(size) <= 1 + pick(model, longest)) {
        if (model->vertex_count == 0 || pick(model, 5)) add_box(model, SOLID, low, high);
        return;
    }
    const int cut = length > 1 ? 1 + pick(model, length - 1) : length;
    add_bricks(model, low, vec3_add_scaled(high, cut - length, along), longest);
    if (cut < length) add_bricks(model, vec3_add_scaled(low, cut, along), high, longest);
}

static void bricks_that_abut_add_up(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        Model model = {.random = seed};
        add_bricks(&model, (Vec3){0, 0, 0}, (Vec3){3, 3, 4}, 1 + (int)(seed % 3));
        assert_sound(&model);
        turn_model(&model, rotation_about(random_vec3(&model.random, 2)));
        for (int32_t v = 0; v < model.vertex_count; v++) { // as STL stores them
            volatile const float x = (float)model.vertices[v].x, y = (float)model.vertices[v].y,
                                 z = (float)model.vertices[v].z;
            model.vertices[v] = (Vec3){x, y, z};
        }
        assert_moments(&model, 1e-5);
        assert_false(overlaps(&model));
    }
}

static void shells_that_overlap_stay_solid_and_are_reported(void **state) {
    (void)state;
    const Vec3 others[][2] = {
        {{1, 1, 1}, {2, 2, 4.01}}, // barely sticks out
        {{-9, 1, 1}, {9, 2, 2}},   // has no corner inside
        {{3, 0, 0}, {7, 4, 4}},    // has faces in the same planes
        {{0, 0, 0}, {9, 1, 4}},    // shares an edge
    };
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        Model model = {.random = i + 1};
        add_cube(&model, SOLID, 0, 4);
        add_box(&model, SOLID, others[i][0], others[i][1]);
        assert_moments(&model, 1e-12);
        assert_true(overlaps(&model));
    }
}

static void a_t_junction_is_closed_and_a_tube_is_not(void **state) {
    (void)state;
    Model model = {.random = 3};
    add_cube(&model, SOLID, 0, 1);
    add_cube(&model, SOLID, 2, 4);
    const int32_t a = model.corners[0], b = model.corners[1], middle = model.vertex_count++;
    model.vertices[middle] = vec3_scale(0.5, vec3_add(model.vertices[a], model.vertices[b]));
    model.corners[1] = middle;
    add_triangle(&model, middle, b, model.corners[2]);
    assert_sound(&model);

    Model tube = {0};
    add_cube(&tube, SOLID, 0, 1);
    tube.triangle_count = 8;
    Stage stage;
    ppn_error error;
    assert_int_equal(create(&stage, &tube, NULL, &error), PPN_INVALID);
    assert_non_null(strstr(error.message, "closed surface"));
}

static void a_body_may_lie_in_a_cavity_but_not_in_the_solid(void **state) {
    (void)state;
    const struct {
        double low;
        ppn_status status;
    } places[] = {{0.25, PPN_INVALID}, {1.25, PPN_OK}, {3, PPN_INVALID}, {10, PPN_OK}};
    for (uint64_t seed = 0; seed < 6; seed++)
        for (size_t i = 0; i < COUNT_OF(places); i++) {
            Model vessel = {.random = seed}, pair = {0};
            add_cube(&vessel, SOLID, 0, 9);
            add_cube(&vessel, CAVITY, 1, 7);
            add_cube(&vessel, SOLID, 2, 5);
            add_cube(&pair, SOLID, -2, -1); // its first piece is always outside
            add_cube(&pair, SOLID, places[i].low, places[i].low + 0.5);
            Stage stage;
            ppn_error error;
            assert_int_equal(create(&stage, &vessel, &pair, &error), places[i].status);
            if (places[i].status != PPN_OK) assert_non_null(strstr(error.message, "overlap"));
            ppn_sim_destroy(stage.sim);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shells_nest_whatever_their_winding),
        cmocka_unit_test(bricks_that_abut_add_up),
        cmocka_unit_test(shells_that_overlap_stay_solid_and_are_reported),
        cmocka_unit_test(a_t_junction_is_closed_and_a_tube_is_not),
        cmocka_unit_test(a_body_may_lie_in_a_cavity_but_not_in_the_solid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
