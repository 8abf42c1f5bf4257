// A simulation gives the same bits on any number of threads.
#include "solvers/base/array.h"
#include "tests/solvers/common/checks.h"
#include "tests/solvers/common/trace.h"

// A slab one cell thick. Its 1,352 vertices make four chunks of the matrix.
enum { SIDE = 26, LAYER = SIDE * SIDE, VERTICES = 2 * LAYER, STEPS = 2 };
enum { TETRAHEDRA = 6 * (SIDE - 1) * (SIDE - 1) };

#define CELL 0.01

typedef struct Slab {
    double vertices[3 * VERTICES];
    int32_t tetrahedra[4 * TETRAHEDRA];
    int32_t pinned[4];
} Slab;

// A cell's six tetrahedra are the paths along its edges from the first corner to the last.
static void make_slab(Slab *slab) {
    static const int32_t STRIDES[3] = {1, SIDE, LAYER};
    int32_t *corner = slab->tetrahedra;
    for (int32_t v = 0; v < VERTICES; v++) {
        const int32_t at[3] = {v % SIDE, v / SIDE % SIDE, v / LAYER};
        for (int axis = 0; axis < 3; axis++) slab->vertices[3 * v + axis] = CELL * at[axis];
        if (at[0] == SIDE - 1 || at[1] == SIDE - 1 || at[2] == 1) continue;
        for (int path = 0; path < 6; path++) {
            const int first = path / 2, second = (first + 1 + path % 2) % 3;
            *corner++ = v;
            *corner++ = v + STRIDES[first];
            *corner++ = v + STRIDES[first] + STRIDES[second];
            *corner++ = v + 1 + SIDE + LAYER;
        }
    }
    for (int32_t i = 0; i < 4; i++) slab->pinned[i] = (6 * i + 3) * SIDE + 12;
}

// Starts by crushing the elements ahead of the pins.
static void shove(ppn_pose *pose, double time, void *context) {
    (void)context;
    pose->translation[0] = 0.9 * CELL + 0.1 * time;
}

typedef struct Pace {
    double dt, tolerance;
} Pace;

typedef struct Outcome {
    Trace trace;
    double positions[3 * VERTICES], velocities[3 * VERTICES];
} Outcome;

static void simulate(Outcome *outcome, const Slab *slab, ppn_solver_options options, Pace pace) {
    ppn_body body = ppn_body_default();
    body.name = "slab";
    body.mesh = (ppn_mesh){VERTICES, TETRAHEDRA, 0, slab->vertices, slab->tetrahedra, NULL};
    ppn_pin pin = ppn_pin_default();
    pin.vertex_count = COUNT_OF(slab->pinned);
    pin.vertices = slab->pinned;
    pin.motion.at = shove;
    pin.start_at_target = true;
    ppn_world world = ppn_world_default();
    world.model = PPN_MODEL_PAPER;
    world.bodies = &body;
    world.pins = &pin;
    world.body_count = world.pin_count = 1;
    world.contact = false;
    world.dt = pace.dt;
    world.tolerance = pace.tolerance;

    ppn_sim *sim = NULL;
    outcome->trace = (Trace){0};
    const ppn_observer observer = trace_observer(&outcome->trace);
    assert_ok(ppn_sim_create(&sim, &world, &options, NULL));
    for (int step = 0; step < STEPS; step++) {
        assert_ok(ppn_sim_step(&outcome->trace.result, sim, &observer, NULL));
        assert_int_equal(outcome->trace.result.stop, PPN_CONVERGED);
        outcome->trace.local_iterations += outcome->trace.result.counts.local_iterations;
    }
    ppn_sim_vertices(outcome->positions, outcome->velocities, sim, 0);
    ppn_sim_destroy(sim);
}

// Returns the trace of one thread.
static const Trace *assert_agree_with(ppn_solver_options options, Pace pace) {
    static Slab slab;
    static Outcome alone, shared;
    make_slab(&slab);
    simulate(&alone, &slab, options, pace);
    for (options.threads = 2; options.threads <= 3; options.threads++) {
        simulate(&shared, &slab, options, pace);
        assert_traces_equal(&alone.trace, &shared.trace);
        assert_memory_equal(alone.positions, shared.positions, sizeof alone.positions);
        assert_memory_equal(alone.velocities, shared.velocities, sizeof alone.velocities);
    }
    return &alone.trace;
}

static const Trace *assert_threads_agree(ppn_solver_options options) {
    return assert_agree_with(options, (Pace){0.01, 0.05});
}

static void ppn_is_the_same_under_both_linear_solvers(void **state) {
    (void)state;
    FOR_EACH_LINEAR(linear) {
        const Trace *const trace = assert_threads_agree(options_of("ppn", linear));
        int updates_in_place = 0;
        for (const ppn_iteration_record *record = trace->records;
             record < trace->records + trace->count; record++) {
            updates_in_place += record->projected_hessians > 0;
            // δ starts anew in each time step.
            if (record->iteration == 1 && record->failed_solves == 0)
                assert_true(isinf(record->delta));
        }
        assert_true(updates_in_place > 0);
    }
}

static void so_are_the_variants_that_sum_curvatures(void **state) {
    (void)state;
    ppn_solver_options options = options_of("pn", PPN_LINEAR_PCG);
    options.filter = PPN_FILTER_TRUST_REGION;
    assert_threads_agree(options);
    options = options_of("ppn", PPN_LINEAR_PCG);
    options.rank = PPN_RANK_CURVATURE;
    options.warm_start = true;
    assert_threads_agree(options);
}

// In a shorter step the shove stays near the pins, and PN never takes the exact step.
static void so_are_fast_and_local_iterations(void **state) {
    (void)state;
    assert_threads_agree(options_of("fast", PPN_LINEAR_PCG));
    ppn_solver_options options = options_of("pn", PPN_LINEAR_PCG);
    options.settings[0] = (ppn_setting){"local", true};
    assert_true(assert_agree_with(options, (Pace){1e-3, 1e-3})->local_iterations > 0);
}

static void so_is_each_rival(void **state) {
    (void)state;
    FOR_EACH_RIVAL(method) assert_threads_agree(options_of(method->name, PPN_LINEAR_PCG));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ppn_is_the_same_under_both_linear_solvers),
        cmocka_unit_test(so_are_the_variants_that_sum_curvatures),
        cmocka_unit_test(so_are_fast_and_local_iterations),
        cmocka_unit_test(so_is_each_rival),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
