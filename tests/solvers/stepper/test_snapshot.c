// A restored simulation goes on to the same bits, and a state that does not fit is refused.
#include "solvers/linear/linear.h"
#include "tests/solvers/common/stage.h"

enum { STEPS = 24, ROOM = 1 << 16 };

typedef struct State {
    size_t size;
    char bytes[ROOM];
} State;

static void save(State *state, const Stage *stage) {
    state->size = ppn_sim_save(state->bytes, ROOM, stage->sim);
    assert_true(state->size <= ROOM);
}

static void restore(Stage *stage, const State *state) {
    assert_int_equal(ppn_sim_restore(stage->sim, state->bytes, state->size, NULL), PPN_OK);
}

static void assert_state(const Stage *stage, const State *expected) {
    static State now;
    save(&now, stage);
    assert_int_equal(now.size, expected->size);
    assert_memory_equal(now.bytes, expected->bytes, now.size);
}

// Moves a run to a new simulation before each step, and holds it against one that stays.
static void assert_moving_changes_nothing(void (*adjust)(Stage *), const ppn_method *method,
                                          int steps) {
    static Stage still, moved;
    static State expected, carried;
    stage_pile(&still);
    adjust(&still);
    still.options.method = method;
    stage_start(&still);
    save(&carried, &still);
    int64_t contacts = 0;
    for (int step = 0; step < steps; step++) {
        stage_pile(&moved);
        adjust(&moved);
        moved.options.method = method;
        stage_start(&moved);
        restore(&moved, &carried);
        const ppn_sim_state own = stage_run(&moved, 1), other = stage_run(&still, 1);
        assert_memory_equal(&own, &other, sizeof own);
        contacts += own.contacts;
        save(&expected, &still);
        assert_state(&moved, &expected);
        save(&carried, &moved);
        ppn_sim_destroy(moved.sim);
    }
    assert_true(contacts > steps);
    ppn_sim_destroy(still.sim);
}

static void with_random_ranks(Stage *stage) {
    stage->options.rank = PPN_RANK_RANDOM;
}

static void with_fast_in_single_precision(Stage *stage) {
    stage->options.strategy = ppn_strategy_find("fast");
    stage->options.settings[0] = (ppn_setting){"precision", PCG_SINGLE};
    stage->options.settings[1] = (ppn_setting){"local", true};
}

static void with_cholesky_and_ccd(Stage *stage) {
    stage->options.linear = PPN_LINEAR_LLT;
    stage->world.step_filter = PPN_STEP_FILTER_CCD;
}

// Shortens every third search, so its count changes the results.
static bool search_by_count(void *state, ppn_line *line) {
    double length = ++*(int64_t *)state % 3 ? 1 : 0.75;
    for (; line->try_length(line, length); length = line->trial_length / 2)
        if (line->trial_energy < line->energy) return true;
    return false;
}

static size_t save_count(const void *state, void *buffer, size_t capacity) {
    if (capacity >= sizeof(int64_t)) memcpy(buffer, state, sizeof(int64_t));
    return sizeof(int64_t);
}

static ppn_status restore_count(void *state, const void *saved, size_t size) {
    assert_int_equal(size, sizeof(int64_t));
    memcpy(state, saved, size);
    return PPN_OK;
}

static void with_a_part_that_remembers(Stage *stage) {
    static const ppn_line_search counting = {
        PPN_PART_VERSION, "counting", .state_size = sizeof(int64_t), .search = search_by_count,
        .memory = {save_count, restore_count}};
    stage->options.line_search = &counting;
}

static void a_new_simulation_goes_on_to_the_same_bits(void **unused) {
    (void)unused;
    assert_moving_changes_nothing(with_random_ranks, NULL, STEPS);
    assert_moving_changes_nothing(with_cholesky_and_ccd, NULL, STEPS);
    assert_moving_changes_nothing(with_fast_in_single_precision, NULL, STEPS);
    assert_moving_changes_nothing(with_a_part_that_remembers, NULL, STEPS);
}

static void as_it_is(Stage *stage) {
    (void)stage;
}

static void so_does_each_rival(void **unused) {
    (void)unused;
    FOR_EACH_RIVAL(method) assert_moving_changes_nothing(as_it_is, method, 5);
}

static void a_simulation_can_go_back_and_change_its_solver(void **unused) {
    (void)unused;
    static Stage stage, other;
    static State early, late;
    stage_pile(&stage);
    stage_start(&stage);
    stage_run(&stage, 8);
    save(&early, &stage);
    stage_run(&stage, 1);
    const Mean expected = stage_mean(&stage, 3);
    stage_run(&stage, 7);
    save(&late, &stage);
    restore(&stage, &early);
    stage_run(&stage, 8);
    assert_state(&stage, &late);

    stage_pile(&other);
    other.options.strategy = ppn_strategy_find("pn");
    other.options.linear = PPN_LINEAR_LLT;
    stage_start(&other);
    restore(&other, &early);
    assert_int_equal(stage_run(&other, 1).step, 9);
    assert_true(vec3_norm(vec3_sub(stage_mean(&other, 3).position, expected.position)) < 1e-4);
    ppn_sim_destroy(stage.sim);
    ppn_sim_destroy(other.sim);
}

static void assert_refused(Stage *stage, const State *state, const char *words) {
    static State before;
    save(&before, stage);
    ppn_error error;
    assert_int_equal(ppn_sim_restore(stage->sim, state->bytes, state->size, &error), PPN_INVALID);
    assert_contains(error.message, words);
    assert_state(stage, &before);
}

static void a_damaged_or_foreign_state_is_refused_and_changes_nothing(void **unused) {
    (void)unused;
    static Stage stage;
    static State good, bad;
    stage_pile(&stage);
    stage_start(&stage);
    stage_run(&stage, 6);
    save(&good, &stage);
    assert_int_equal(ppn_sim_save(NULL, 0, stage.sim), good.size);
    char *const tight = malloc(good.size / 2); // for the sanitizer to guard
    assert_int_equal(ppn_sim_save(tight, good.size / 2, stage.sim), good.size);
    free(tight);
    stage_run(&stage, 1);
    for (size_t at = 0; at < good.size; at += 97) {
        bad = good;
        bad.bytes[at] ^= 4;
        assert_refused(&stage, &bad, at == 0 ? "not a state" : "damaged");
        bad = good;
        bad.size = at;
        assert_refused(&stage, &bad, at == 0 ? "not a state" : "cut off");
    }
    bad = good;
    bad.bytes[8]++;
    assert_refused(&stage, &bad, "newer ppn");
    ppn_sim_destroy(stage.sim);

    stage_pile(&stage);
    stage.world.dt /= 2;
    stage_start(&stage);
    assert_refused(&stage, &good, "another dt");
    ppn_sim_destroy(stage.sim);

    stage_pile(&stage);
    stage.vertices[stage_first_vertex(&stage, 3)].x -= 0.01;
    stage_start(&stage);
    assert_refused(&stage, &good, "another kind, mesh or place");
    ppn_sim_destroy(stage.sim);
}

static void with_substeps(Stage *stage) {
    stage_make_accurate(stage);
    stage->bodies[1].stiffness_damping = 0.01;
}

static bool count_down(void *left, const ppn_iteration_record *record) {
    (void)record;
    return --*(int *)left > 0;
}

static void substeps_go_on_to_the_same_bits_and_a_cancelled_step_leaves_no_trace(void **state) {
    (void)state;
    assert_moving_changes_nothing(with_substeps, NULL, 4);

    static Stage stage;
    stage_pile(&stage);
    with_substeps(&stage);
    stage_start(&stage);
    const ppn_sim_state before = stage_run(&stage, 1);
    ppn_result result;
    assert_ok(
        ppn_sim_step(&result, stage.sim, &(ppn_observer){&(int){40}, count_down, NULL}, NULL));
    assert_int_equal(result.stop, PPN_CANCELLED);
    assert_true(result.counts.substeps > 0);
    const ppn_sim_state after = ppn_sim_measure(stage.sim);
    assert_memory_equal(&before, &after, sizeof before);
    ppn_sim_destroy(stage.sim);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_simulation_goes_on_to_the_same_bits),
        cmocka_unit_test(so_does_each_rival),
        cmocka_unit_test(a_simulation_can_go_back_and_change_its_solver),
        cmocka_unit_test(substeps_go_on_to_the_same_bits_and_a_cancelled_step_leaves_no_trace),
        cmocka_unit_test(a_damaged_or_foreign_state_is_refused_and_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
