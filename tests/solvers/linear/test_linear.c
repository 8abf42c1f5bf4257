// PCG and Cholesky on systems H step = −H x, whose solution is −x, and on systems that have none.
#include "solvers/linalg/cholesky.h"
#include "solvers/linear/linear.h"
#include "solvers/linear/linear_system.h"
#include "tests/solvers/common/checks.h"
#include "tests/solvers/common/quadratics.h"

enum { NODES = 1283 }; // four chunks, shared unevenly by three threads

typedef struct Fixture {
    Quadratics quadratics;
    ppn_solver_options options;
    ppn_error error;
    LinearSystem linear;
    Instance pcg, preconditioner;
    Cholesky cholesky;
    Vec3 solution[NODES], step[NODES];
} Fixture;

typedef struct PcgOutcome {
    bool solved;
    int64_t iterations;
} PcgOutcome;

static void start(Instance *instance, Fixture *fixture, PartKind kind, const void *table) {
    instance_free(instance);
    instance->part = part_of(kind, table);
    assert_ok(instance_start(instance, &fixture->options, &fixture->error));
}

static int set_up(void **state) {
    Fixture *const fixture = *state = calloc(1, sizeof *fixture);
    if (!fixture) return -1;
    quadratics_init(&fixture->quadratics, NODES, 3);
    start(&fixture->pcg, fixture, PART_LINEAR_SOLVER, &linear_pcg);
    start(&fixture->preconditioner, fixture, PART_PRECONDITIONER, &preconditioner_block_jacobi);
    cholesky_init(&fixture->cholesky, FACTOR_LLT);
    for (int32_t i = 0; i < NODES; i++)
        fixture->solution[i] = vec3_scale(-1, fixture->quadratics.x.items[i]);
    return 0;
}

static int tear_down(void **state) {
    Fixture *const fixture = *state;
    quadratics_free(&fixture->quadratics);
    instance_free(&fixture->pcg);
    instance_free(&fixture->preconditioner);
    linear_system_free(&fixture->linear);
    cholesky_free(&fixture->cholesky);
    free(fixture);
    return 0;
}

static PcgOutcome by_pcg(Fixture *fixture, ppn_simd simd, double tolerance, bool warm) {
    const System *const system = &fixture->quadratics.system;
    const LinearProblem problem = {&system->matrix, system->gradient.items, .failed_solves = 1};
    fixture->options.simd = simd;
    fixture->pcg.values[0] = tolerance;
    fixture->pcg.values[1] = warm;
    assert_ok(linear_solve(fixture->step, &fixture->linear, problem, &fixture->pcg,
                           &fixture->preconditioner));
    return (PcgOutcome){fixture->linear.view.outcome == PPN_SOLVED,
                        fixture->linear.view.iterations};
}

static bool by_cholesky(Fixture *fixture) {
    const System *const system = &fixture->quadratics.system;
    bool solved = false;
    assert_ok(cholesky_solve(&solved, fixture->step, &fixture->cholesky, &system->matrix,
                             system->gradient.items));
    return solved;
}

static void assert_cholesky_solves(Fixture *fixture) {
    assert_true(by_cholesky(fixture));
    assert_nodes_near(fixture->step, fixture->solution, NODES, 1e-12);
}

static void assert_both_solve(Fixture *fixture) {
    assert_cholesky_solves(fixture);
    FOR_EACH_SIMD(simd) {
        assert_true(by_pcg(fixture, simd, 1e-13, false).solved);
        assert_nodes_near(fixture->step, fixture->solution, NODES, 1e-10);
    }
}

// |H step + g| / |g|
static double relative_residual(const Fixture *fixture) {
    const Vec3 *const gradient = fixture->quadratics.system.gradient.items;
    Vec3 residual[NODES];
    memcpy(residual, gradient, sizeof residual);
    quadratics_apply(residual, &fixture->quadratics, fixture->step);
    double left = 0, first = 0;
    for (int32_t i = 0; i < NODES; i++) {
        left += vec3_squared(residual[i]);
        first += vec3_squared(gradient[i]);
    }
    return sqrt(left / first);
}

static void pcg_and_cholesky_find_the_solution(void **state) {
    Fixture *const fixture = *state;
    assert_int_equal(fixture->quadratics.system.matrix.chunk_count, 4);
    assert_both_solve(fixture);
    FOR_EACH_SIMD(simd) {
        assert_true(by_pcg(fixture, simd, 1e-4, false).solved);
        const double residual = relative_residual(fixture);
        assert_true(residual <= 1e-4 && residual > 1e-6); // and it stops once it is there
    }
}

static void a_zero_gradient_gives_a_zero_step(void **state) {
    Fixture *const fixture = *state;
    memset(fixture->quadratics.x.items, 0, sizeof fixture->solution);
    memset(fixture->solution, 0, sizeof fixture->solution);
    quadratics_assemble(&fixture->quadratics);
    assert_both_solve(fixture);
}

// Between the x axes of a node and a neighbour. The diagonal blocks stay as they are.
static void set_coupling(Fixture *fixture, int32_t node, double value) {
    Dense *const pair = &fixture->quadratics.hessians[TERM_PAIR].items[node];
    pair->m[0][3] = pair->m[3][0] = value;
    quadratics_assemble(&fixture->quadratics);
}

// Returns PCG's iterations.
static int64_t assert_both_reject(Fixture *fixture) {
    PcgOutcome outcome = {0};
    assert_false(by_cholesky(fixture));
    FOR_EACH_SIMD(simd) {
        outcome = by_pcg(fixture, simd, 1e-10, false);
        assert_false(outcome.solved);
    }
    return outcome.iterations;
}

static void assert_step_curves_down(const Fixture *fixture) {
    assert_true(quadratics_apply(NULL, &fixture->quadratics, fixture->step) < 0);
}

static void both_reject_an_indefinite_matrix_and_recover(void **state) {
    Fixture *const fixture = *state;
    set_coupling(fixture, 700, 100);
    assert_true(assert_both_reject(fixture) > 0);
    FOR_EACH_SIMD(simd) {
        by_pcg(fixture, simd, 1e-10, false);
        assert_step_curves_down(fixture);
    }
    set_coupling(fixture, 700, 0);
    assert_both_solve(fixture);
}

static void both_reject_a_bad_diagonal_block(void **state) {
    Fixture *const fixture = *state;
    static const Mat3 BLOCKS[] = {
        {{{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}}}, // the determinant is positive
        {{{1, 2, 0}, {2, 1, 0}, {0, 0, -1}}},  // and so is the first pivot
        {{{2, 1, 3}, {1, 2, 3}, {3, 3, 2}}},   // only the last pivot is negative
        {{{0}}},
        {{{1, 1, 0}, {1, 1, 0}, {0, 0, 1}}},
        {{{1, 0, 1}, {0, 1, 1}, {1, 1, 2}}},
    };
    for (size_t i = 0; i < COUNT_OF(BLOCKS); i++) {
        fixture->quadratics.system.matrix.blocks.items[900] = BLOCKS[i];
        assert_int_equal(assert_both_reject(fixture), 0);
        for (int32_t node = 0; node < NODES; node++)
            assert_near(vec3_norm(fixture->step[node]), node == 900, 1e-15);
        assert_true(vec3_dot(fixture->step[900], mat3_apply(BLOCKS[i], fixture->step[900])) <= 0);
    }
}

static void both_reject_what_is_not_finite(void **state) {
    Fixture *const fixture = *state;
    const Matrix *const matrix = &fixture->quadratics.system.matrix;
    const int32_t slots[] = {5, matrix->layers[LAYER_FIXED].first_block,
                             matrix->layers[LAYER_CHANGING].first_block};
    for (size_t i = 0; i < 2 * COUNT_OF(slots); i++) {
        double *const entry = &matrix->blocks.items[slots[i / 2]].m[1][1], before = *entry;
        *entry = i % 2 ? INFINITY : NAN;
        assert_both_reject(fixture);
        *entry = before;
    }
    assert_both_solve(fixture);
}

static void cholesky_analyses_only_a_pattern_that_has_changed(void **state) {
    Fixture *const fixture = *state;
    Quadratics *const quadratics = &fixture->quadratics;
    assert_cholesky_solves(fixture);
    set_coupling(fixture, 3, 1000);
    assert_false(by_cholesky(fixture));
    set_coupling(fixture, 3, 2);
    assert_cholesky_solves(fixture);
    assert_int_equal(fixture->cholesky.analyses, 1);

    quadratics_draw(quadratics, TERM_HUB, 0);
    quadratics_assemble(quadratics);
    assert_cholesky_solves(fixture);
    quadratics_draw(quadratics, TERM_DISTANT, 3);
    quadratics_assemble(quadratics);
    assert_cholesky_solves(fixture);
    assert_int_equal(fixture->cholesky.analyses, 3);
}

static void a_warm_start_reaches_the_same_solution(void **state) {
    Fixture *const fixture = *state;
    FOR_EACH_SIMD(simd) {
        set_coupling(fixture, 700, 100);
        assert_false(by_pcg(fixture, simd, 1e-13, false).solved);
        set_coupling(fixture, 700, 0);
        assert_true(by_pcg(fixture, simd, 1e-13, true).solved);
        assert_nodes_near(fixture->step, fixture->solution, NODES, 1e-10);
        // From the solution, one product shows that nothing is left to do.
        assert_int_equal(by_pcg(fixture, simd, 1e-8, true).iterations, 1);
        assert_nodes_near(fixture->step, fixture->solution, NODES, 1e-10);
    }
}

static void coupled_bad_blocks_still_give_negative_curvature(void **state) {
    Fixture *const fixture = *state;
    Quadratics *const quadratics = &fixture->quadratics;
    const int32_t *const nodes = term_nodes(&quadratics->terms[TERM_PAIR], 700);
    for (int a = 0; a < 2; a++) quadratics->hessians[TERM_INERTIA].items[nodes[a]].m[0][0] = -50;
    for (int sign = -1; sign <= 1; sign += 2) {
        set_coupling(fixture, 700, sign * 200);
        assert_int_equal(assert_both_reject(fixture), 0);
        assert_step_curves_down(fixture);
    }
}

// ---- Through the views that a plugin gets -------------------------------------------------------

static void product_by_rows(Vec3 *product, const ppn_linear_system *system, const Vec3 *v) {
    for (int32_t row = 0; row < system->node_count; row++) {
        product[row] = (Vec3){0, 0, 0};
        for (int64_t i = system->row_starts[row]; i < system->row_starts[row + 1]; i++) {
            assert_true(i == system->row_starts[row] ||
                        system->columns[i - 1] < system->columns[i]);
            product[row] = vec3_add(
                product[row], mat3_apply(((const Mat3 *)system->blocks)[i], v[system->columns[i]]));
        }
    }
}

// The gradient is H x.
static const Vec3 *fixture_x;

static ppn_status check_views(void *state, ppn_linear_system *system) {
    (void)state;
    Vec3 product[NODES];
    system->multiply(system, (double *)product, (const double *)fixture_x);
    assert_nodes_near(product, (const Vec3 *)system->gradient, NODES, 1e-10);
    assert_ok(system->load_rows(system));
    product_by_rows(product, system, fixture_x);
    assert_nodes_near(product, (const Vec3 *)system->gradient, NODES, 1e-10);

    system->precondition(system, (double *)product, (const double *)fixture_x);
    for (int32_t i = 0; i < NODES; i++)
        product[i] = mat3_apply(((const Mat3 *)system->diagonal)[i], product[i]);
    assert_nodes_near(product, fixture_x, NODES, 1e-12);
    system->iterations = 7;
    return PPN_OK;
}

static void the_rows_and_the_product_are_the_matrix_in_both_layers(void **state) {
    Fixture *const fixture = *state;
    static const ppn_linear_solver checker = {PPN_PART_VERSION, .preconditioned = true,
                                              .solve = check_views};
    start(&fixture->pcg, fixture, PART_LINEAR_SOLVER, &checker);
    fixture_x = fixture->quadratics.x.items;
    for (int32_t count = 0; count <= 200; count += 100) {
        quadratics_draw(&fixture->quadratics, TERM_DISTANT, count);
        quadratics_assemble(&fixture->quadratics);
        assert_int_equal(by_pcg(fixture, PPN_SIMD_BASELINE, 0, false).iterations, 7);
    }
}

// Block Jacobi again, by Cramer's rule, and through `apply`.
static void solve_blocks(void *state, ppn_linear_system *system, double *z, const double *r) {
    (void)state;
    for (int32_t i = 0; i < system->node_count; i++) {
        const double *const block = system->diagonal + 9 * i;
        const Vec3 a = vec3_load(block), b = vec3_load(block + 3), c = vec3_load(block + 6),
                   v = vec3_load(r + 3 * i);
        const Vec3 scaled = {vec3_dot(v, vec3_cross(b, c)), vec3_dot(v, vec3_cross(c, a)),
                             vec3_dot(v, vec3_cross(a, b))};
        vec3_store(z + 3 * i, vec3_scale(1 / vec3_dot(a, vec3_cross(b, c)), scaled));
    }
}

static void a_called_preconditioner_does_what_the_fused_one_does(void **state) {
    Fixture *const fixture = *state;
    static const ppn_preconditioner called = {PPN_PART_VERSION, .apply = solve_blocks};
    const int64_t fused = by_pcg(fixture, PPN_SIMD_BASELINE, 1e-8, false).iterations;
    start(&fixture->preconditioner, fixture, PART_PRECONDITIONER, &called);
    assert_int_equal(by_pcg(fixture, PPN_SIMD_BASELINE, 1e-8, false).iterations, fused);

    Vec3 by_three[NODES];
    memcpy(by_three, fixture->step, sizeof by_three);
    fixture->quadratics.system.matrix.threads = 1;
    by_pcg(fixture, PPN_SIMD_BASELINE, 1e-8, false);
    assert_memory_equal(fixture->step, by_three, sizeof by_three);
    fixture->quadratics.system.matrix.threads = 3;

    assert_both_solve(fixture);
    both_reject_an_indefinite_matrix_and_recover(state);
    a_warm_start_reaches_the_same_solution(state);
    a_zero_gradient_gives_a_zero_step(state);
}

#define FRESH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        FRESH(pcg_and_cholesky_find_the_solution),
        FRESH(a_zero_gradient_gives_a_zero_step),
        FRESH(both_reject_an_indefinite_matrix_and_recover),
        FRESH(both_reject_a_bad_diagonal_block),
        FRESH(both_reject_what_is_not_finite),
        FRESH(cholesky_analyses_only_a_pattern_that_has_changed),
        FRESH(a_warm_start_reaches_the_same_solution),
        FRESH(coupled_bad_blocks_still_give_negative_curvature),
        FRESH(the_rows_and_the_product_are_the_matrix_in_both_layers),
        FRESH(a_called_preconditioner_does_what_the_fused_one_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
