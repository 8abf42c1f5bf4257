// The collisions and intersections that the broad phase finds, against all pairs.
#include "tests/solvers/common/all_pairs.h"

#define SIZE 0.1
#define TILT rotation_about((Vec3){0.4, -0.3, 0.2}) // of the pile

typedef struct Tally {
    int64_t collisions, crossed, clear;
    int64_t reused, searched; // judgements without and with a new search
} Tally;

// The admission on a trial state and, unless that crosses, its collisions.
static void check_state(Tally *tally, Stage *stage, const Vec3 *x) {
    ppn_sim *const sim = stage->sim;
    AllPairs pairs;
    all_pairs_find(&pairs, stage, x);
    const int64_t searches = sim->contact.candidates.searches;
    Admission admission;
    assert_int_equal(
        sim->problem.step_filter.judge(&admission, sim->problem.step_filter.context, x, 0), PPN_OK);
    assert_int_equal(admission, pairs.crossed ? TRIAL_HALVE : TRIAL_ADMITTED);
    ++*(pairs.crossed ? &tally->crossed : &tally->clear);
    if (!pairs.crossed) {
        ++*(sim->contact.candidates.searches == searches ? &tally->reused : &tally->searched);
        assert_int_equal(sim->contact.barriers.count, pairs.close.count);
        assert_within(contact_energy(NULL, stage, x), pairs.energy, 1e-7 * pairs.energy);
        if (pairs.close.count > 0)
            assert_within(sim->contact.barriers.min_distance, pairs.min_distance, 1e-11);
        tally->collisions += (int64_t)pairs.close.count;
    }
    free(pairs.close.items);
}

// Sheets that lie askew on each other: constant, cloth, rigid and cloth. The last is bent back over
// itself.
static void build_pile(Stage *stage, Vec3 origin, Mat3 *rotation) {
    for (int layer = 0; layer < 4; layer++) {
        const Mat3 axes = mat3_transpose(mat3_product(TILT, rotation_about((Vec3){0, 0, layer})));
        const Vec3 u = mat3_row(axes, 0), up = mat3_row(axes, 2);
        const Vec3 centre = vec3_add_scaled(origin, 0.003 * layer, up);
        const int first = stage->vertex_count, cells = layer == 0 ? 1 : 2 + layer;
        ppn_body *const sheet =
            stage_sheet(stage, layer % 2 ? PPN_BODY_CLOTH : PPN_BODY_OBSTACLE, centre,
                        vec3_scale(SIZE, u), vec3_scale(SIZE, mat3_row(axes, 1)), cells);
        if (layer == 2) sheet->motion = (ppn_motion){stay_rotated, rotation};
        for (Vec3 *v = stage->vertices + first;
             layer == 3 && v < stage->vertices + stage->vertex_count; v++) {
            const double beyond = vec3_dot(vec3_sub(*v, centre), u);
            if (beyond > 0) *v = vec3_add_scaled(vec3_add_scaled(*v, -2.3 * beyond, u), 0.003, up);
        }
    }
}

static void check_pile(ppn_simd simd, Vec3 origin) {
    Stage stage;
    Mat3 unturned = mat3_diagonal(1);
    stage_init(&stage);
    stage.options.simd = simd;
    stage.world.contact_distance = 0.003;
    build_pile(&stage, origin, &unturned);
    stage_start(&stage);
    const ppn_sim *const sim = stage.sim;
    uint64_t random = 7;
    Tally tally = {0};
    for (int trial = 0; trial < 24; trial++) {
        const double jitter = 0.0003 * (1 + trial % 8);
        // Now and then the last sheet slides out of the reach of the last search.
        const double slide = trial % 8 == 1 ? 1.5 * sim->contact.candidates.margin : 0;
        for (size_t i = 0; i < sim->x.count; i++)
            sim->next.items[i] = vec3_add(sim->x.items[i], random_vec3(&random, jitter));
        for (int32_t v = stage_first_vertex(&stage, 3); v < stage.vertex_count; v++) {
            Vec3 *const node = &sim->next.items[sim->vertex_nodes.items[v]];
            *node = vec3_add_scaled(*node, slide, mat3_apply(TILT, (Vec3){1, 0, 0}));
        }
        check_state(&tally, &stage, sim->next.items);
    }
    assert_true(tally.collisions > 1000 && tally.crossed > 1 && tally.reused > 1 &&
                tally.searched > 1);
    ppn_sim_destroy(stage.sim);
}

static void a_shaken_pile(void **state) {
    (void)state;
    FOR_EACH_SIMD(simd) check_pile(simd, (Vec3){0, 0, 0});
}

// Single precision resolves only a tenth of the contact distance there.
static void a_shaken_pile_far_from_the_origin(void **state) {
    (void)state;
    FOR_EACH_SIMD(simd) check_pile(simd, (Vec3){3000, -5000, 4000});
}

static uint64_t digest(const Candidates *candidates) {
    uint64_t sum = 0;
    for (size_t s = 0; s < candidates->slices.count; s++) {
        const MeetingArray *const meetings = &candidates->slices.items[s].meetings;
        for (size_t i = 0; i < 2 * meetings->count; i++)
            sum = 1000003 * sum + (uint64_t)meetings->items[i / 2].patches[i % 2];
    }
    return sum;
}

// A restored state searches all patches at the saved anchors, and must find the same meetings.
static void a_search_for_a_few_strays_finds_what_a_whole_one_does(void **state) {
    (void)state;
    Stage stage;
    Mat3 unturned = mat3_diagonal(1);
    stage_init(&stage);
    stage.world.contact_distance = 0.003;
    build_pile(&stage, (Vec3){0, 0, 0}, &unturned);
    stage_start(&stage);
    ppn_sim *const sim = stage.sim;
    Candidates *const candidates = &sim->contact.candidates;
    uint64_t random = 8;
    Tally tally = {0};
    int partial = 0;
    for (int trial = 0; trial < 60; trial++) {
        for (size_t i = 0; i < sim->x.count; i++) {
            const double jitter = i == (size_t)trial ? 2 * candidates->margin : 0.0003;
            sim->next.items[i] = vec3_add(sim->x.items[i], random_vec3(&random, jitter));
        }
        check_state(&tally, &stage, sim->next.items);
        assert_ok(contact_move(&sim->contact, sim->next.items));
        partial += memchr(candidates->moved.items, false, candidates->moved.count) != NULL;

        const uint64_t found = digest(candidates);
        char saved[1 << 16];
        Codec writer = codec_writer(saved, sizeof saved);
        assert_ok(candidates_code(&writer, candidates));
        Codec reader = codec_reader(saved, writer.at);
        assert_ok(candidates_code(&reader, candidates));
        assert_true(digest(candidates) == found);
    }
    assert_true(partial > 30 && tally.crossed > 1 && tally.searched > 1);
    ppn_sim_destroy(sim);
}

// Two triangles, every third pair of them slivers, move head-on and through each other in steps
// just within the margin. That is the worst case for lists that are kept. From seed 60 on, some
// of the vertices stay behind.
static void check_approach(Tally *tally, ppn_simd simd, uint64_t seed) {
    Stage stage;
    stage_init(&stage);
    stage.options.simd = simd;
    stage.world.contact_distance = 0.01;
    uint64_t random = seed;
    const Vec3 heading = mat3_row(rotation_about(random_vec3(&random, 2)), 0);
    for (int side = -1; side <= 1; side += 2) {
        Vec3 corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = vec3_add_scaled(random_vec3(&random, SIZE / 2), -side * SIZE, heading);
        if (seed % 3 == 0)
            corners[2] = vec3_add(vec3_scale(0.5, vec3_add(corners[0], corners[1])),
                                  random_vec3(&random, seed % 2 ? 1e-4 : 1e-8));
        stage_triangle(&stage, PPN_BODY_CLOTH, corners);
    }
    stage_start(&stage);
    const ppn_sim *const sim = stage.sim;
    const uint64_t moving = seed < 60 ? 63 : seed; // a bit a vertex
    const double stride = 0.99 * sim->contact.candidates.margin;
    for (int step = 0; step * stride < 1.5 * SIZE; step++) {
        for (int v = 0; v < 6; v++) {
            const double travel = (moving >> v & 1) ? step * stride : 0;
            sim->next.items[sim->vertex_nodes.items[v]] =
                vec3_add_scaled(stage.vertices[v], v < 3 ? -travel : travel, heading);
        }
        check_state(tally, &stage, sim->next.items);
    }
    ppn_sim_destroy(stage.sim);
}

static void triangles_that_approach_at_the_margin(void **state) {
    (void)state;
    FOR_EACH_SIMD(simd) {
        Tally tally = {0};
        for (uint64_t seed = 0; seed < 180; seed++) check_approach(&tally, simd, seed);
        assert_true(tally.collisions > 100 && tally.crossed > 20 && tally.reused > 100 &&
                    tally.searched > 100);
    }
}

// Here every volume that the intersection test looks at is 0, or round-off.
static void a_flat_sheet_crosses_itself_only_when_folded_in_its_plane(void **state) {
    (void)state;
    FOR_EACH_SIMD(simd)
        for (int tilted = 0; tilted < 2; tilted++) {
            const Mat3 axes = rotation_about((Vec3){0.7 * tilted, 0.2 * tilted, 0.5});
            Stage stage;
            stage_init(&stage);
            stage.options.simd = simd;
            stage_sheet(&stage, PPN_BODY_CLOTH, (Vec3){0, 0, 0.3}, mat3_row(axes, 0),
                        mat3_row(axes, 1), 4);
            stage_start(&stage);
            Tally tally = {0};
            Vec3 *const x = stage.sim->x.items;
            check_state(&tally, &stage, x);
            assert_int_equal(tally.clear, 1);
            if (!tilted) {
                x[stage.sim->vertex_nodes.items[0]] = (Vec3){0.03, 0.07, 0.3};
                check_state(&tally, &stage, x);
                assert_int_equal(tally.crossed, 1);
            }
            ppn_sim_destroy(stage.sim);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shaken_pile),
        cmocka_unit_test(a_shaken_pile_far_from_the_origin),
        cmocka_unit_test(a_search_for_a_few_strays_finds_what_a_whole_one_does),
        cmocka_unit_test(triangles_that_approach_at_the_margin),
        cmocka_unit_test(a_flat_sheet_crosses_itself_only_when_folded_in_its_plane),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
