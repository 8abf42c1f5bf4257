// PCG and Cholesky on systems H step = −H x, whose solution is −x, and on systems that have none.
#include "solvers/linalg/cholesky.h"
#include "solvers/linalg/pcg.h"
#include "tests/solvers/common/checks.h"
#include "tests/solvers/common/quadratics.h"

enum { NODES = 1283 }; // four chunks, shared unevenly by three threads

typedef struct Fixture {
    Quadratics quadratics;
    Pcg pcg;
    Cholesky cholesky;
    Vec3 solution[NODES], step[NODES];
} Fixture;

static int set_up(void **state) {
    Fixture *const fixture = *state = calloc(1, sizeof *fixture);
    if (!fixture) return -1;
    quadratics_init(&fixture->quadratics, NODES, 3);
    cholesky_init(&fixture->cholesky, FACTOR_LLT);
    for (int32_t i = 0; i < NODES; i++)
        fixture->solution[i] = vec3_scale(-1, fixture->quadratics.x.items[i]);
    return 0;
}

static int tear_down(void **state) {
    Fixture *const fixture = *state;
    quadratics_free(&fixture->quadratics);
    pcg_free(&fixture->pcg);
    cholesky_free(&fixture->cholesky);
    free(fixture);
    return 0;
}

static PcgOutcome by_pcg(Fixture *fixture, ppn_simd simd, double tolerance, bool warm) {
    const System *const system = &fixture->quadratics.system;
    PcgOutcome outcome;
    assert_ok(pcg_solve(&outcome, fixture->step, &fixture->pcg, &system->matrix,
                        (PcgRequest){system->gradient.items, tolerance, warm, simd}));
    return outcome;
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

static void cholesky_analyses_only_a_pattern_that_has_grown(void **state) {
    Fixture *const fixture = *state;
    Quadratics *const quadratics = &fixture->quadratics;
    assert_cholesky_solves(fixture);
    set_coupling(fixture, 3, 1000);
    assert_false(by_cholesky(fixture));
    set_coupling(fixture, 3, 2);
    assert_cholesky_solves(fixture);
    quadratics_draw(quadratics, TERM_HUB, 0);
    quadratics_assemble(quadratics);
    assert_cholesky_solves(fixture);
    assert_int_equal(fixture->cholesky.analyses, 1);

    quadratics_draw(quadratics, TERM_DISTANT, 3);
    quadratics_assemble(quadratics);
    assert_cholesky_solves(fixture);
    assert_int_equal(fixture->cholesky.analyses, 2);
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

#define FRESH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        FRESH(pcg_and_cholesky_find_the_solution),
        FRESH(a_zero_gradient_gives_a_zero_step),
        FRESH(both_reject_an_indefinite_matrix_and_recover),
        FRESH(both_reject_a_bad_diagonal_block),
        FRESH(both_reject_what_is_not_finite),
        FRESH(cholesky_analyses_only_a_pattern_that_has_grown),
        FRESH(a_warm_start_reaches_the_same_solution),
        FRESH(coupled_bad_blocks_still_give_negative_curvature),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
