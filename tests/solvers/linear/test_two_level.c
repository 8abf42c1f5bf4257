// The two-level preconditioner against its formula, by LAPACK.
#include <lapacke.h>

#include "solvers/linear/linear.h"
#include "solvers/linear/two_level.h"
#include "tests/solvers/common/checks.h"
#include "tests/solvers/common/quadratics.h"

enum { NODES = 700, MOST_MOVES = 6 * NODES / 4 };

typedef struct Fixture {
    Quadratics quadratics;
    TwoLevel levels;
    Vec3 places[NODES], r[NODES], z[NODES];
} Fixture;

static int set_up(void **state) {
    Fixture *const fixture = *state = calloc(1, sizeof *fixture);
    if (!fixture) return -1;
    quadratics_init(&fixture->quadratics, NODES, 3);
    uint64_t random = 3;
    for (int32_t i = 0; i < NODES; i++) {
        fixture->places[i] = vec3_add((Vec3){0.1 * i, 50, 0}, random_vec3(&random, 1));
        fixture->r[i] = random_vec3(&random, 1);
    }
    fixture->quadratics.system.matrix.rest = fixture->places;
    return 0;
}

static int tear_down(void **state) {
    Fixture *const fixture = *state;
    quadratics_free(&fixture->quadratics);
    two_level_free(&fixture->levels);
    free(fixture);
    return 0;
}

static ppn_solve_outcome precondition(Fixture *fixture, ppn_simd simd) {
    const ppn_solver_options options = {.simd = simd};
    LinearSystem linear = {.view = {.options = &options, .step = (double *)fixture->z},
                           .problem = {&fixture->quadratics.system.matrix, .x = fixture->places}};
    assert_ok(preconditioner_two_level.update(&fixture->levels, &linear.view));
    if (linear.view.outcome == PPN_SOLVED)
        preconditioner_two_level.apply(&fixture->levels, &linear.view, (double *)fixture->z,
                                       (const double *)fixture->r);
    return linear.view.outcome;
}

// A column of P, with turns about the origin: the same space in another basis.
static void rigid_mode(Vec3 *mode, const Fixture *fixture, int column, int modes) {
    double axis[3] = {0};
    axis[column % modes % 3] = 1;
    for (int32_t i = 0; i < NODES; i++)
        mode[i] = fixture->levels.coarse.aggregates.of_node.items[i] != column / modes
                      ? (Vec3){0, 0, 0}
                  : column % modes < 3 ? vec3_load(axis)
                                       : vec3_cross(vec3_load(axis), fixture->places[i]);
}

static double dot(const Vec3 *a, const Vec3 *b) {
    double sum = 0;
    for (int32_t i = 0; i < NODES; i++) sum += vec3_dot(a[i], b[i]);
    return sum;
}

// z = D⁻¹ r + P (Pᵀ H P)⁻¹ Pᵀ r, with so many modes an aggregate.
static void assert_formula_holds(Fixture *fixture, int modes) {
    assert_int_equal(precondition(fixture, PPN_SIMD_BASELINE), PPN_SOLVED);
    const int size = modes * fixture->levels.coarse.aggregates.count;
    assert_between(size, 5 * modes, MOST_MOVES);
    NodeArray basis = zero_nodes(size * NODES), expected = zero_nodes(NODES);
    double *const coarse = calloc((size_t)MOST_MOVES * MOST_MOVES, sizeof *coarse),
                  moves[MOST_MOVES];
    for (int j = 0; j < size; j++) rigid_mode(basis.items + j * NODES, fixture, j, modes);
    for (int j = 0; j < size; j++) {
        Vec3 product[NODES] = {0};
        quadratics_apply(product, &fixture->quadratics, basis.items + j * NODES);
        for (int i = 0; i < size; i++) coarse[j * size + i] = dot(basis.items + i * NODES, product);
        moves[j] = dot(basis.items + j * NODES, fixture->r);
    }
    assert_int_equal(LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', size, 1, coarse, size, moves, size), 0);
    for (int32_t i = 0; i < NODES; i++) {
        Vec3 *const z = &expected.items[i];
        *z = mat3_solve(fixture->quadratics.system.matrix.blocks.items[i], fixture->r[i]);
        for (int j = 0; j < size; j++)
            *z = vec3_add_scaled(*z, moves[j], basis.items[j * NODES + i]);
    }
    FOR_EACH_SIMD(simd) {
        assert_int_equal(precondition(fixture, simd), PPN_SOLVED);
        assert_nodes_near(fixture->z, expected.items, NODES, 1e-11);
    }
    free(coarse);
    free(basis.items);
    free(expected.items);
}

static void it_is_its_formula_as_contacts_come_and_go(void **state) {
    Fixture *const fixture = *state;
    assert_formula_holds(fixture, 6);
    quadratics_draw(&fixture->quadratics, TERM_DISTANT, 0);
    quadratics_draw(&fixture->quadratics, TERM_HUB, 0);
    quadratics_assemble(&fixture->quadratics);
    assert_formula_holds(fixture, 6);
}

static void nodes_on_a_line_or_in_one_place_only_shift(void **state) {
    Fixture *const fixture = *state;
    for (int spacing = 1; spacing >= 0; spacing--) {
        for (int32_t i = 0; i < NODES; i++)
            fixture->places[i] = vec3_scale(spacing * i, (Vec3){0.1, 0.2, 0.3});
        assert_formula_holds(fixture, 3);
    }
}

// So a saved state needs nothing of it.
static void earlier_matrices_and_threads_change_no_bit(void **state) {
    Fixture *const fixture = *state;
    const ppn_simd simd = simd_resolve(PPN_SIMD_BEST);
    for (int32_t count = 0; count < 60; count += 20) {
        quadratics_draw(&fixture->quadratics, TERM_DISTANT, count);
        quadratics_assemble(&fixture->quadratics);
        assert_int_equal(precondition(fixture, simd), PPN_SOLVED);
    }
    Vec3 used[NODES];
    memcpy(used, fixture->z, sizeof used);
    two_level_free(&fixture->levels);
    fixture->levels = (TwoLevel){0};
    fixture->quadratics.system.matrix.threads = 1;
    assert_int_equal(precondition(fixture, simd), PPN_SOLVED);
    assert_memory_equal(fixture->z, used, sizeof used);
}

#define FRESH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        FRESH(it_is_its_formula_as_contacts_come_and_go),
        FRESH(nodes_on_a_line_or_in_one_place_only_shift),
        FRESH(earlier_matrices_and_threads_change_no_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
