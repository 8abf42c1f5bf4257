// Callers whose structs are shorter than the library's, as today's will be after a later release.
#include "tests/solvers/common/examples.h"
#include "tests/solvers/common/stage.h"

enum { UNTOUCHED = 0x5a };

static void assert_untouched(const void *memory, size_t from, size_t size) {
    for (size_t i = from; i < size; i++) assert_int_equal(((const char *)memory)[i], UNTOUCHED);
}

static void defaults_fill_just_the_callers_bytes(void **state) {
    (void)state;
    ppn_world world;
    memset(&world, UNTOUCHED, sizeof world);
    ppn_world_default_sized(&world, offsetof(ppn_world, contact));
    assert_true(world.dt == 1.0 / 30);
    assert_untouched(&world, offsetof(ppn_world, contact), sizeof world);
}

static void missing_members_take_their_defaults_and_results_fit(void **state) {
    (void)state;
    Helix helix;
    double x[HELIX_SIZE];
    ppn_problem problem = helix_problem(&helix, x);
    ppn_solver_options options = ppn_solver_options_default();
    problem.tolerance = options.alpha = -1;

    ppn_sizes sizes = PPN_SIZES;
    sizes.problem = offsetof(ppn_problem, tolerance);
    sizes.solver_options = offsetof(ppn_solver_options, alpha);
    sizes.counts = offsetof(ppn_counts, seconds);
    sizes.result -= sizeof(ppn_counts) - sizes.counts;
    ppn_result result;
    memset(&result, UNTOUCHED, sizeof result);
    assert_ok(ppn_minimize_sized(&result, x, &problem, &options, NULL, NULL, &sizes));
    assert_true(result.stop == PPN_CONVERGED && result.counts.projected_hessians > 0);
    assert_untouched(&result, sizes.result, sizeof result);
    for (int i = 0; i < HELIX_SIZE; i++) assert_near(x[i], helix_minimum(i), 1e-4);
}

static void arrays_are_read_at_the_callers_stride(void **state) {
    (void)state;
    Stage stage;
    stage_init(&stage);
    stage_box(&stage, PPN_BODY_SOLID, (Vec3){0, 0, 0}, (Vec3){1, 1, 1});
    stage_box(&stage, PPN_BODY_RIGID, (Vec3){5, 0, 0}, (Vec3){1, 1, 1});
    ppn_sizes sizes = PPN_SIZES;
    sizes.body = offsetof(ppn_body, density);
    _Alignas(ppn_body) char packed[2][offsetof(ppn_body, density)];
    for (int i = 0; i < 2; i++) memcpy(packed[i], &stage.bodies[i], sizes.body);
    stage.world.bodies = (const ppn_body *)packed;

    assert_ok(ppn_sim_create_sized(&stage.sim, &stage.world, &stage.options, NULL, &sizes));
    const ppn_sim_state fallen = stage_run(&stage, 1);
    assert_int_equal(fallen.dofs, 24 + 6);
    assert_near(fallen.momentum[2], -2 * 1000 * 9.81 / 30, 1); // at the default density
    ppn_sim_destroy(stage.sim);
}

static void a_program_for_a_later_version_is_refused(void **state) {
    (void)state;
    const ppn_solver_options options = ppn_solver_options_default();
    ppn_sizes sizes = PPN_SIZES;
    ppn_error error;
    assert_int_equal(ppn_version(), PPN_VERSION);
    sizes.version++; // a patch adds no member
    assert_ok(ppn_solver_options_check_sized(&options, &error, &sizes));
    sizes.version += 100;
    assert_int_equal(ppn_solver_options_check_sized(&options, &error, &sizes), PPN_INVALID);
    assert_contains(error.message, "install the newer library");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_fill_just_the_callers_bytes),
        cmocka_unit_test(missing_members_take_their_defaults_and_results_fit),
        cmocka_unit_test(arrays_are_read_at_the_callers_stride),
        cmocka_unit_test(a_program_for_a_later_version_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
