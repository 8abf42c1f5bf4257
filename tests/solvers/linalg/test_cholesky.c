// Sparse factorisations of meshes, awkward graphs and changing contacts, against known solutions
// and LAPACK.
#include <lapacke.h>
#include <string.h>

#include "solvers/linalg/cholesky.h"
#include "solvers/linalg/spectrum.h"
#include "tests/solvers/common/checks.h"

enum {
    EDGE = 13,                 // a cube on which dissection clearly beats minimum degree
    CUBE = EDGE * EDGE * EDGE, // nodes
    MOST_NODES = CUBE + 1,
    STATE_BYTES = 8 * MOST_NODES + 64,
};

typedef struct Fixture {
    IndexArray pairs[LAYER_COUNT];
    Matrix matrix;
    Cholesky cholesky, other;
    Vec3 solution[MOST_NODES], gradient[MOST_NODES], step[MOST_NODES], other_step[MOST_NODES];
    char state[STATE_BYTES];
    uint64_t random;
} Fixture;

static int set_up(void **state) {
    Fixture *const fixture = *state = calloc(1, sizeof *fixture);
    if (!fixture) return -1;
    cholesky_init(&fixture->cholesky, FACTOR_LLT);
    cholesky_init(&fixture->other, FACTOR_LLT);
    return 0;
}

static int tear_down(void **state) {
    Fixture *const fixture = *state;
    for (int i = 0; i < LAYER_COUNT; i++) free(fixture->pairs[i].items);
    matrix_free(&fixture->matrix);
    cholesky_free(&fixture->cholesky);
    cholesky_free(&fixture->other);
    free(fixture);
    return 0;
}

// ---- Matrices -----------------------------------------------------------------------------------

static int32_t random_below(Fixture *fixture, int32_t end) {
    return (int32_t)(random_next(&fixture->random) % (uint64_t)end);
}

static void couple(Fixture *fixture, int layer, int32_t a, int32_t b) {
    assert_ok(ARRAY_PUSH(&fixture->pairs[layer], a));
    assert_ok(ARRAY_PUSH(&fixture->pairs[layer], b));
}

// Each node is coupled to the 26 around it.
static void add_cube(Fixture *fixture, int32_t first, int32_t edge) {
    for (int32_t a = 0; a < edge * edge * edge; a++)
        for (int32_t b = 0; b < a; b++)
            if (abs(a % edge - b % edge) < 2 && abs(a / edge % edge - b / edge % edge) < 2 &&
                a / (edge * edge) - b / (edge * edge) < 2)
                couple(fixture, LAYER_FIXED, first + a, first + b);
}

static void add_contacts(Fixture *fixture, int count, int32_t node_count) {
    for (int i = 0; i < count; i++) {
        const int32_t a = random_below(fixture, node_count);
        couple(fixture, LAYER_CHANGING, a,
               (a + 1 + random_below(fixture, node_count - 1)) % node_count);
    }
}

static void subtract_product(Vec3 *target, Mat3 block, Vec3 v) {
    *target = vec3_sub(*target, mat3_apply(block, v));
}

// Random blocks that are not symmetric, under a dominant diagonal. The gradient is −H · solution.
static void draw_values(Fixture *fixture) {
    const Matrix *const matrix = &fixture->matrix;
    Mat3 *const blocks = matrix->blocks.items;
    for (int32_t node = 0; node < matrix->node_count; node++) {
        blocks[node] = mat3_diagonal(1);
        fixture->solution[node] = random_vec3(&fixture->random, 1);
        fixture->gradient[node] = (Vec3){0, 0, 0};
    }
    for (int32_t row = 0; row < matrix->node_count; row++) {
        RowWalk walk = matrix_walk(matrix, row);
        for (int32_t column, block; matrix_walk_next(&column, &block, &walk);) {
            for (int i = 0; i < 3; i++)
                vec3_store(blocks[block].m[i], random_vec3(&fixture->random, 1));
            blocks[row] = mat3_add_scaled(blocks[row], 3, mat3_diagonal(1));
            blocks[column] = mat3_add_scaled(blocks[column], 3, mat3_diagonal(1));
            subtract_product(&fixture->gradient[row], blocks[block], fixture->solution[column]);
            subtract_product(&fixture->gradient[column], mat3_transpose(blocks[block]),
                             fixture->solution[row]);
        }
        subtract_product(&fixture->gradient[row], blocks[row], fixture->solution[row]);
    }
}

static void assemble(Fixture *fixture, int32_t node_count) {
    matrix_free(&fixture->matrix);
    assert_ok(matrix_init(&fixture->matrix, node_count, 1));
    for (int layer = 0; layer < LAYER_COUNT; layer++) {
        const IndexArray *const pairs = &fixture->pairs[layer];
        const Stencil stencil = {(int32_t)(pairs->count / 2), 2, pairs->items};
        assert_ok(matrix_set_pattern(&fixture->matrix, layer, &stencil, 1));
    }
    draw_values(fixture);
}

// Its lower triangle, by columns, in memory that the caller frees.
static double *dense_of(const Matrix *matrix) {
    const size_t size = 3 * (size_t)matrix->node_count;
    double *const dense = calloc(size * size, sizeof *dense);
    assert_non_null(dense);
    for (size_t i = 0; i < size; i++)
        for (size_t j = i; j < size; j++) {
            const int32_t row = (int32_t)(i / 3), column = (int32_t)(j / 3);
            const int32_t block =
                row == column ? row : matrix_find(matrix, LAYER_COUNT, row, column);
            if (block >= 0) dense[i * size + j] = matrix->blocks.items[block].m[i % 3][j % 3];
        }
    return dense;
}

// ---- Solving ------------------------------------------------------------------------------------

static bool solve(Vec3 *step, Cholesky *cholesky, const Fixture *fixture) {
    bool solved = false;
    assert_ok(cholesky_solve(&solved, step, cholesky, &fixture->matrix, fixture->gradient));
    return solved;
}

static void assert_solves(Fixture *fixture) {
    assert_true(solve(fixture->step, &fixture->cholesky, fixture));
    for (int32_t node = 0; node < fixture->matrix.node_count; node++)
        assert_near(distance_between(fixture->step[node], fixture->solution[node]), 0, 1e-11);
}

static void assert_other_has_the_same_bits(Fixture *fixture) {
    assert_true(solve(fixture->other_step, &fixture->other, fixture));
    assert_memory_equal(fixture->other_step, fixture->step, sizeof fixture->step);
}

static double work_of(const Cholesky *cholesky) {
    return elimination_work(cholesky->symbolic->ColCount, cholesky->symbolic->n);
}

static void nodes_without_neighbours_are_solved(void **state) {
    for (int32_t count = 1; count <= 1000; count *= 10) {
        assemble(*state, count);
        assert_solves(*state);
    }
}

static void solutions_verdicts_and_inertia_are_lapacks(void **state) {
    Fixture *const fixture = *state;
    enum { NODES = 64 + 27 + 2, SIZE = 3 * NODES };
    add_cube(fixture, 0, 4);
    add_cube(fixture, 64, 3);
    add_contacts(fixture, 4, NODES);
    assemble(fixture, NODES);
    assert_solves(fixture);
    double *dense = dense_of(&fixture->matrix), values[SIZE];
    memcpy(values, fixture->gradient, sizeof values);
    assert_int_equal(LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', SIZE, 1, dense, SIZE, values, SIZE), 0);
    free(dense);
    for (int i = 0; i < SIZE; i++)
        assert_near(vec3_at(fixture->step[i / 3], i % 3), -values[i], 1e-12);

    for (int32_t node = 0; node < NODES; node += 7)
        fixture->matrix.blocks.items[node].m[1][1] = -node;
    dense = dense_of(&fixture->matrix);
    assert_int_equal(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'L', SIZE, dense, SIZE, values), 0);
    free(dense);
    assert_false(solve(fixture->step, &fixture->cholesky, fixture));
    for (int i = 0; i < 4; i++) {
        bool factored = false;
        const double margin = i % 2 ? -1e-6 : 1e-6;
        assert_ok(cholesky_factor(&factored, &fixture->cholesky, margin - values[0]));
        assert_int_equal(factored, margin > 0);
    }
    const double bounds[] = {(values[4] + values[5]) / 2, (values[199] + values[200]) / 2};
    int64_t counts[2];
    assert_ok(spectrum_count_below(counts, &fixture->matrix, bounds, 2, PPN_SPECTRUM_SPARSE));
    assert_true(counts[0] == 5 && counts[1] == 200);
}

static void failed_attempts_and_threads_change_no_bit(void **state) {
    Fixture *const fixture = *state;
    add_cube(fixture, 0, EDGE);
    assemble(fixture, CUBE);
    assert_solves(fixture);
    // A bad pivot in a leaf, on the way up and at the root. Each leaves a lasting change.
    const Long *const order = fixture->cholesky.symbolic->Perm;
    for (int32_t rank = 0; rank < CUBE; rank += (CUBE - 1) / 2) {
        double *const entry = &fixture->matrix.blocks.items[order[rank]].m[2][2], before = *entry;
        *entry = 0;
        assert_false(solve(fixture->step, &fixture->cholesky, fixture));
        assert_false(solve(fixture->step, &fixture->cholesky, fixture));
        *entry = 2 * before;
    }
    assert_true(solve(fixture->step, &fixture->cholesky, fixture));
    fixture->matrix.threads = 3;
    assert_other_has_the_same_bits(fixture);
}

// ---- Ordering -----------------------------------------------------------------------------------

static void dissection_beats_amd_on_a_cube_and_leaves_rand_alone(void **state) {
    Fixture *const fixture = *state;
    add_cube(fixture, 0, EDGE);
    for (int32_t node = 0; node < 2 * EDGE * EDGE; node++)
        couple(fixture, LAYER_CHANGING, node, CUBE);
    assemble(fixture, CUBE + 1);
    srand(1);
    rand();
    const int expected = rand();
    srand(1);
    rand();
    assert_ok(cholesky_load(&fixture->cholesky, &fixture->matrix));
    assert_int_equal(rand(), expected);
    fixture->other.ordering.by_amd = true;
    assert_ok(cholesky_load(&fixture->other, &fixture->matrix));
    assert_between(work_of(&fixture->cholesky) / work_of(&fixture->other), 0, 0.7);
}

// METIS draws from the one rand() of the process.
static void two_threads_order_as_one_does(void **state) {
    Fixture *const fixture = *state;
    add_cube(fixture, 0, 9);
    assemble(fixture, 9 * 9 * 9);
    assert_solves(fixture);
    const IndexArray *const expected = &fixture->cholesky.permuted.ranks;
    int agreeing = 0;
#pragma omp parallel for num_threads(2) reduction(+ : agreeing)
    for (int i = 0; i < 16; i++) {
        Cholesky own;
        cholesky_init(&own, FACTOR_LLT);
        agreeing += cholesky_load(&own, &fixture->matrix) == PPN_OK &&
                    memcmp(own.permuted.ranks.items, expected->items,
                           sizeof(int32_t) * expected->count) == 0;
        cholesky_free(&own);
    }
    assert_int_equal(agreeing, 16);
}

// A path, stars and a clique, each larger than what CHOLMOD leaves undissected.
static void graphs_that_are_no_meshes_are_solved(void **state) {
    enum { PART = 210 };
    for (int32_t a = 1; a < PART; a++) {
        couple(*state, LAYER_FIXED, a - 1, a);
        if (a % 70) couple(*state, LAYER_FIXED, PART + a / 70 * 70, PART + a);
        for (int32_t b = 0; b < a; b++) couple(*state, LAYER_FIXED, 2 * PART + a, 2 * PART + b);
    }
    assemble(*state, 3 * PART);
    assert_solves(*state);
}

static void the_order_is_mended_for_few_contacts_and_renewed_for_many(void **state) {
    Fixture *const fixture = *state;
    Cholesky *const cholesky = &fixture->cholesky;
    add_cube(fixture, 0, EDGE);
    assemble(fixture, CUBE + 1);
    assert_ok(cholesky_load(cholesky, &fixture->matrix));
    const double first = work_of(cholesky);

    add_contacts(fixture, 3, CUBE);
    for (int32_t node = 0; node < CUBE; node += EDGE) couple(fixture, LAYER_CHANGING, node, CUBE);
    assemble(fixture, CUBE + 1);
    assert_solves(fixture);
    assert_between(work_of(cholesky) / first, 0.95, 1.05);
    assert_int_equal(cholesky->orderings, 1);

    add_contacts(fixture, 500, CUBE);
    assemble(fixture, CUBE + 1);
    assert_ok(cholesky_load(cholesky, &fixture->matrix));
    assert_int_equal(cholesky->orderings, 2);

    fixture->pairs[LAYER_CHANGING].count = 0;
    assemble(fixture, CUBE + 1);
    for (int i = 0; i < 4; i++) assert_solves(fixture);
    assert_true(work_of(cholesky) == first);
}

// ---- Saving -------------------------------------------------------------------------------------

// False if the reader breaks.
static bool move_state(Fixture *fixture, int32_t node_count) {
    Codec writer = codec_writer(fixture->state, STATE_BYTES);
    assert_ok(cholesky_code(&writer, &fixture->cholesky, fixture->matrix.node_count));
    assert_true(writer.at <= STATE_BYTES);
    Codec reader = codec_reader(fixture->state, writer.at);
    assert_ok(cholesky_code(&reader, &fixture->other, node_count));
    return !reader.broken;
}

static void a_restored_order_goes_on_to_the_same_bits(void **state) {
    Fixture *const fixture = *state;
    enum { NODES = 2 * 125 + 3 };
    add_cube(fixture, 0, 5);
    add_cube(fixture, 125, 5);
    assemble(fixture, NODES);
    for (int round = 0; round < 40; round++) {
        assert_true(move_state(fixture, NODES));
        if (round % 2) {
            fixture->pairs[LAYER_CHANGING].count = 0;
            add_contacts(fixture, random_below(fixture, 300), NODES);
        }
        assemble(fixture, NODES);
        assert_solves(fixture);
        assert_other_has_the_same_bits(fixture);
    }
    assert_in_range(fixture->cholesky.orderings, 3, 19);
    assert_int_equal(fixture->other.orderings, fixture->cholesky.orderings);
}

static void assert_refused(Fixture *fixture, int32_t node_count) {
    assert_false(move_state(fixture, node_count));
    assert_other_has_the_same_bits(fixture); // by ordering anew
}

static void an_order_that_cannot_be_is_refused(void **state) {
    Fixture *const fixture = *state;
    enum { NODES = 27 };
    add_cube(fixture, 0, 3);
    assemble(fixture, NODES);
    assert_solves(fixture);
    assert_refused(fixture, NODES + 1);
    Ordering *const ordering = &fixture->cholesky.ordering;
    int32_t *const nodes = ordering->tree.nodes.items, *const parents =
                                                           ordering->tree.parents.items;
    const struct {
        int32_t *place, value;
    } faults[] = {{nodes, nodes[1]}, {nodes, NODES}, {parents + 5, 5}, {parents, NODES + 1}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        const int32_t before = *faults[i].place;
        *faults[i].place = faults[i].value;
        assert_refused(fixture, NODES);
        *faults[i].place = before;
    }
    ordering->allowance = NAN;
    assert_refused(fixture, NODES);
}

#define FRESH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        FRESH(nodes_without_neighbours_are_solved),
        FRESH(solutions_verdicts_and_inertia_are_lapacks),
        FRESH(failed_attempts_and_threads_change_no_bit),
        FRESH(dissection_beats_amd_on_a_cube_and_leaves_rand_alone),
        FRESH(two_threads_order_as_one_does),
        FRESH(graphs_that_are_no_meshes_are_solved),
        FRESH(the_order_is_mended_for_few_contacts_and_renewed_for_many),
        FRESH(a_restored_order_goes_on_to_the_same_bits),
        FRESH(an_order_that_cannot_be_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
