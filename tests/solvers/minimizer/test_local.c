// Iterations on a part of the mesh change the way to the minimum, and not the motion.
#include "solvers/system/reductions.h"
#include "solvers/system/update.h"
#include "tests/solvers/common/all_pairs.h"
#include "tests/solvers/common/trace.h"

enum { CELLS = 6, STEPS = 6 };

// One corner of a cloth meets a plate that is a rigid body. A finer cloth falls far from both.
static void start_sheet(Stage *stage, ppn_step_filter filter, bool local, Mat3 *tilt) {
    stage_init(stage);
    stage->options.settings[0] = (ppn_setting){"local", local};
    stage->options.strategy = ppn_strategy_find("fast");
    stage->world.step_filter = filter;
    stage->world.tolerance = 1e-5;
    stage->rule.friction = 0.3;
    *tilt = mat3_diagonal(1);
    ppn_body *const cloth = stage_sheet(stage, PPN_BODY_CLOTH, (Vec3){0, 0, 0.045},
                                        (Vec3){0.1, 0, 0.04}, (Vec3){0, 0.1, 0.03}, CELLS);
    cloth->velocity[2] = -1.5;
    stage_triangle(stage, PPN_BODY_OBSTACLE, (Vec3[]){{-1, -1, 0}, {1, -1, 0}, {0, 1, 0}})->motion =
        (ppn_motion){stay_rotated, tilt};
    stage_sheet(stage, PPN_BODY_CLOTH, (Vec3){0, 0, 1}, (Vec3){0.3, 0, 0}, (Vec3){0, 0.3, 0}, 12);
    stage_start(stage);
}

static void the_energy_falls_and_nothing_crosses(void **state) {
    (void)state;
    for (ppn_step_filter filter = 0; filter <= PPN_STEP_FILTER_CCD; filter++) {
        Stage stage;
        Mat3 tilt;
        start_sheet(&stage, filter, true, &tilt);
        int64_t local_iterations = 0;
        for (int step = 0; step < STEPS; step++) {
            static Trace trace;
            trace = (Trace){0};
            const ppn_observer observer = trace_observer(&trace);
            assert_ok(ppn_sim_step(&trace.result, stage.sim, &observer, NULL));
            assert_int_equal(trace.result.stop, PPN_CONVERGED);
            local_iterations += trace.result.counts.local_iterations;
            for (int i = 1; i < trace.count; i++)
                assert_true(trace.records[i].energy <= trace.records[i - 1].energy + 1e-12);
            AllPairs pairs;
            all_pairs_find(&pairs, &stage, stage.sim->x.items);
            assert_false(pairs.crossed);
            assert_int_equal(stage.sim->contact.barriers.count, pairs.close.count);
            free(pairs.close.items);
        }
        assert_true(local_iterations > 5);
        ppn_sim_destroy(stage.sim);
    }
}

static void the_motion_is_that_without_them(void **state) {
    (void)state;
    Mean means[2];
    for (int local = 0; local < 2; local++) {
        Stage stage;
        Mat3 tilt;
        start_sheet(&stage, PPN_STEP_FILTER_CCD, local, &tilt);
        assert_true(stage_run(&stage, 3).contacts > 0);
        means[local] = stage_mean(&stage, 0);
        ppn_sim_destroy(stage.sim);
    }
    assert_near(distance_between(means[0].position, means[1].position), 0, 2e-5);
}

static double whole_energy(ppn_sim *sim, const Vec3 *x) {
    return total_energy(sim->problem.terms, sim->problem.term_count, x, 1);
}

// Whichever nodes are free, and whichever contacts a move of them opens or closes.
static void an_excerpt_has_the_whole_gradient_and_changes_of_energy(void **state) {
    (void)state;
    Stage stage;
    Mat3 tilt;
    start_sheet(&stage, PPN_STEP_FILTER_CCD, false, &tilt);
    assert_true(stage_run(&stage, 4).contacts > 0);
    ppn_sim *const sim = stage.sim;
    System *const whole = &sim->minimizer.system;
    ppn_counts counts = {0};
    sim->minimizer.watch = stopwatch_start(&counts); // the last one wrote to its step's result
    Vec3 *const x = sim->x.items;
    const StepFilter own = sim->problem.step_filter;
    assert_ok(own.judge(&(Admission){TRIAL_ADMITTED}, own.context, x, 0)); // the step has moved on
    Excerpt excerpt = {0};
    uint64_t random = 3;
    for (int trial = 0; trial < 20; trial++) {
        bool marked[MAX_VERTICES];
        for (size_t i = 0; i < sim->x.count; i++) marked[i] = random_signed(&random) > 0.4;
        const double before = whole_energy(sim, x);
        assert_ok(system_begin(whole, x));

        assert_ok(excerpt_open(&excerpt, &sim->problem, x, marked, 1));
        System part;
        assert_ok(system_init(&part, &excerpt.problem, 1, whole->simd));
        part.watch = whole->watch;
        assert_ok(system_begin(&part, excerpt.x.items));
        const double part_before = system_energy(&part, excerpt.x.items);
        for (size_t i = 0; i < excerpt.nodes.count; i++) {
            const Vec3 expected = whole->gradient.items[excerpt.nodes.items[i]];
            assert_near(distance_between(part.gradient.items[i], expected), 0,
                        1e-9 * (1 + vec3_norm(expected)));
            excerpt.x.items[i] = vec3_add(excerpt.x.items[i], random_vec3(&random, 3e-5));
        }
        Admission admission;
        const StepFilter filter = excerpt.problem.step_filter;
        assert_ok(filter.judge(&admission, filter.context, excerpt.x.items, 0));
        assert_int_equal(admission, TRIAL_ADMITTED);
        const double change = system_energy(&part, excerpt.x.items) - part_before;
        system_free(&part);

        assert_ok(excerpt_close(x, &excerpt));
        assert_true(change != 0);
        assert_near(whole_energy(sim, x) - before, change, 1e-10);
    }
    excerpt_free(&excerpt);
    ppn_sim_destroy(sim);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_energy_falls_and_nothing_crosses),
        cmocka_unit_test(the_motion_is_that_without_them),
        cmocka_unit_test(an_excerpt_has_the_whole_gradient_and_changes_of_energy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
