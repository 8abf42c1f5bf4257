// The share of a step that step_filter=ccd allows, against samples along the way.
#include "tests/solvers/common/all_pairs.h"

enum { SAMPLES = 30 };

static bool crosses_within(const Stage *stage, const Vec3 *start, const Vec3 *step, double length) {
    bool crossed = false;
    for (int sample = 0; sample <= SAMPLES && !crossed; sample++) {
        Vec3 x[MAX_UNKNOWNS / 3];
        for (size_t i = 0; i < stage->sim->x.count; i++)
            x[i] = vec3_add_scaled(start[i], length * sample / SAMPLES, step[i]);
        AllPairs pairs;
        all_pairs_find(&pairs, stage, x);
        crossed = pairs.crossed;
        free(pairs.close.items);
    }
    return crossed;
}

static double allowed_length(const Stage *stage, const Vec3 *start, const Vec3 *step) {
    const StepFilter *const filter = &stage->sim->problem.step_filter;
    double length = 1;
    assert_int_equal(contact_move(&stage->sim->contact, start), PPN_OK);
    assert_int_equal(filter->begin(&length, filter->context, start, step), PPN_OK);
    return length;
}

// A cloth's triangle above another triangle.
static void start_pair(Stage *stage, uint64_t *random, Mobility lower, Mat3 *rotation) {
    stage_init(stage);
    stage->world.step_filter = PPN_STEP_FILTER_CCD;
    Vec3 corners[6];
    for (int v = 0; v < 6; v++)
        corners[v] = vec3_add(random_vec3(random, 0.5), (Vec3){0, 0, v < 3 ? 0.51 : -0.51});
    stage_triangle(stage, PPN_BODY_CLOTH, corners);
    ppn_body *const body = stage_triangle(
        stage, lower == MOBILITY_DEFORMABLE ? PPN_BODY_CLOTH : PPN_BODY_OBSTACLE, corners + 3);
    if (lower == MOBILITY_RIGID) body->motion = (ppn_motion){stay_rotated, rotation};
    stage_start(stage);
}

static void nothing_crosses_within_the_bound(void **state) {
    (void)state;
    Mat3 unturned = mat3_diagonal(1);
    uint64_t random = 11;
    for (Mobility lower = MOBILITY_CONSTANT; lower <= MOBILITY_RIGID; lower++) {
        int needed = 0, whole = 0;
        for (int trial = 0; trial < 200; trial++) {
            Stage stage;
            start_pair(&stage, &random, lower, &unturned);
            const Vec3 *const start = stage.sim->x.items;
            Vec3 *const step = stage.sim->next.items;
            const double spin = 0.03 * pow(10, trial % 3);
            for (size_t i = 0; i < stage.sim->x.count; i++) {
                step[i] = random_vec3(&random, stage.sim->masses.items[i] > 0 ? 0.5 : spin);
                if (i < 3) step[i].z -= 0.5 * (trial % 4);
            }
            const double length = allowed_length(&stage, start, step);
            assert_between(length, 0.01, 1);
            assert_false(crosses_within(&stage, start, step, length));
            needed += crosses_within(&stage, start, step, 1);
            whole += length == 1;
            ppn_sim_destroy(stage.sim);
        }
        assert_true(needed > 20 && whole > 20);
    }
}

// A bar that turns by 161° ends clear of the cloth, and so does the chord of each of its ends.
static void a_turning_body_is_followed_along_its_arc(void **state) {
    (void)state;
    Mat3 unturned = mat3_diagonal(1);
    Stage stage;
    stage_init(&stage);
    stage.world.step_filter = PPN_STEP_FILTER_CCD;
    stage_triangle(&stage, PPN_BODY_CLOTH, (Vec3[]){{-1, -1, 0.8}, {1, -1, 0.8}, {0, 1, 0.8}});
    stage_triangle(&stage, PPN_BODY_OBSTACLE, (Vec3[]){{-1, 0, 0}, {1, 0, 0}, {0, 0.1, 0}})
        ->motion = (ppn_motion){stay_rotated, &unturned};
    stage_start(&stage);
    const Vec3 *const start = stage.sim->x.items;
    const Vec3 step[5] = {[4] = {0, 12, 0}};
    assert_true(crosses_within(&stage, start, step, 1));
    assert_false(crosses_within(&stage, start, step, allowed_length(&stage, start, step)));
    ppn_sim_destroy(stage.sim);
}

static void sliding_is_not_held_back(void **state) {
    (void)state;
    const Mat3 axes = rotation_about((Vec3){0.5, 0.3, 0}); // so that boxes do not settle it
    const Vec3 u = mat3_row(axes, 0), v = mat3_row(axes, 1);
    Stage stage;
    stage_init(&stage);
    stage.world.step_filter = PPN_STEP_FILTER_CCD;
    stage_sheet(&stage, PPN_BODY_CLOTH, vec3_scale(5e-4, mat3_row(axes, 2)), u, v, 1);
    stage_triangle(&stage, PPN_BODY_OBSTACLE,
                   (Vec3[]){vec3_scale(9, u), vec3_scale(9, v), vec3_scale(-9, vec3_add(u, v))});
    stage_start(&stage);
    assert_true(allowed_length(&stage, stage.sim->x.items, (Vec3[]){u, u, u, u}) == 1);
    ppn_sim_destroy(stage.sim);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_crosses_within_the_bound),
        cmocka_unit_test(a_turning_body_is_followed_along_its_arc),
        cmocka_unit_test(sliding_is_not_held_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
