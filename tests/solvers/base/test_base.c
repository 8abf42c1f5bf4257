// Arrays, ranges, errors, random numbers, the stopwatch, spatial order and mesh topology.
#include "solvers/base/error.h"
#include "solvers/base/parallel.h"
#include "solvers/base/random.h"
#include "solvers/base/spatial_order.h"
#include "solvers/base/stopwatch.h"
#include "solvers/base/topology.h"
#include "tests/solvers/common/checks.h"

static void an_array_keeps_its_items_and_its_memory(void **state) {
    (void)state;
    IndexArray array = {0};
    for (int32_t i = 0; i < 100; i++) assert_ok(ARRAY_PUSH(&array, i + 1));
    assert_ok(ARRAY_RESIZE(&array, 1000));
    for (int32_t i = 0; i < 1000; i++) assert_int_equal(array.items[i], i < 100 ? i + 1 : 0);
    const int32_t *const items = array.items;
    assert_int_equal((uintptr_t)items % 64, 0);
    assert_ok(ARRAY_RESIZE(&array, 0));
    assert_ok(ARRAY_RESIZE(&array, 1000));
    assert_int_equal(ARRAY_RESIZE(&array, SIZE_MAX / 4 + 2), PPN_OUT_OF_MEMORY); // would wrap
    assert_ptr_equal(array.items, items);
    assert_int_equal(array.count, 1000);
    free(array.items);
}

static void a_renewed_array_grows_by_an_eighth(void **state) {
    (void)state;
    IndexArray array = {0};
    assert_ok(ARRAY_RENEW(&array, 800));
    const int32_t *const first = array.items;
    assert_ok(ARRAY_RENEW(&array, 900));
    assert_true(array.items == first && array.count == 900);
    assert_ok(ARRAY_RENEW(&array, 960));
    assert_true(array.count == 960 && array.capacity == 1080);
    assert_int_equal(ARRAY_RENEW(&array, SIZE_MAX / 4 + 2), PPN_OUT_OF_MEMORY);
    assert_true(!array.items && array.count == 0);
}

static void parts_tile_a_range_evenly(void **state) {
    (void)state;
    static const int32_t COUNTS[] = {0, 5, 1000, INT32_MAX};
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        int32_t next = 0;
        for (int32_t part = 0; part < SLICES; part++) {
            const Range range = range_part(COUNTS[i], part, SLICES);
            assert_int_equal(range.begin, next);
            assert_in_range(range.end - range.begin - COUNTS[i] / SLICES, 0, 1);
            assert_int_equal(range_has(range, range.begin), range.end > range.begin);
            assert_false(range_has(range, range.begin - 1) || range_has(range, range.end));
            next = range.end;
        }
        assert_int_equal(next, COUNTS[i]);
    }
}

static void a_message_can_wrap_itself(void **state) {
    (void)state;
    ppn_error error;
    error_format(&error, "node %d", 7);
    error_format(&error, "body 2: %s is loose", error.message);
    assert_string_equal(error.message, "body 2: node 7 is loose");
    error_format(&error, "%5000d", 1);
    assert_int_equal(strlen(error.message), sizeof error.message - 1);
}

static void random_numbers_are_splitmix64(void **state) {
    (void)state;
    uint64_t random = 0;
    assert_int_equal(random_next(&random), 0xe220a8397b1dcdafU);
    assert_int_equal(random_next(&random), 0x6e789e6aa1b965f4U);
    double low = 0, high = 0;
    for (int i = 0; i < 10000; i++) {
        const double value = random_signed(&random);
        low = fmin(low, value);
        high = fmax(high, value);
    }
    assert_true(low >= -1 && low < -0.99 && high > 0.99 && high < 1);
}

static void validation_is_charged_apart(void **state) {
    (void)state;
    ppn_counts counts = {0};
    Stopwatch watch = stopwatch_start(&counts);
    stopwatch_charge(&watch, PPN_PHASE_SOLVE, 1);
    stopwatch_charge(&watch, PPN_PHASE_VALIDATE, 2);
    assert_true(counts.seconds == 1 && counts.phase_seconds[PPN_PHASE_SOLVE] == 1);
    assert_true(counts.phase_seconds[PPN_PHASE_VALIDATE] == 2);
}

// The longest side is y at every cut, so the order is that of y. Points coincide in pairs.
static void spatial_order_sorts_points_along_a_line(void **state) {
    (void)state;
    enum { COUNT = 101 };
    Vec3 points[COUNT];
    int32_t order[COUNT], uses[COUNT] = {0};
    for (int32_t i = 0; i < COUNT; i++) {
        const int32_t rank = i * 37 % COUNT / 2;
        points[i] = (Vec3){0.1 * sin(rank), rank, 0};
        order[i] = i;
    }
    spatial_order(order, COUNT, points);
    for (int32_t i = 0; i < COUNT; i++) {
        assert_int_equal(uses[order[i]]++, 0);
        assert_near(points[order[i]].y, 0.5 * i, 1); // the last two of a part stay in any order
    }
}

// Two tetrahedra of opposite orientation on one triangle, with volumes of 1 and 2.
static void a_surface_is_closed_and_faces_outwards(void **state) {
    (void)state;
    static const double VERTICES[] = {1, 1, 1, 3, 1, 1, 1, 2, 1, 1, 1, 4, 1, 1, -5};
    static const int32_t TETRAHEDRA[] = {0, 1, 2, 3, 0, 1, 2, 4};
    IndexArray triangles = {0};
    assert_ok(topology_surface(&triangles, &(ppn_mesh){5, 2, 0, VERTICES, TETRAHEDRA, NULL}));
    assert_int_equal(triangles.count, 18);
    double volume = 0;
    for (const int32_t *t = triangles.items; t < triangles.items + 18; t += 3) {
        const Vec3 a = vec3_load(VERTICES + 3 * t[0]), b = vec3_load(VERTICES + 3 * t[1]);
        volume += vec3_dot(vec3_cross(a, b), vec3_load(VERTICES + 3 * t[2])) / 6;
    }
    assert_near(volume, 3, 1e-14);

    SideArray sides = {0};
    assert_ok(topology_sides(&sides, triangles.items, 6));
    assert_int_equal(sides.count, 18);
    for (size_t i = 1; i < sides.count; i++) {
        const Side a = sides.items[i - 1], b = sides.items[i];
        assert_int_equal(same_edge(a, b), i % 2);
        // The two sides of an edge start at its two ends.
        if (i % 2)
            assert_int_equal(triangles.items[a.index] + triangles.items[b.index], a.low + a.high);
    }
    free(sides.items);
    free(triangles.items);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_array_keeps_its_items_and_its_memory),
        cmocka_unit_test(a_renewed_array_grows_by_an_eighth),
        cmocka_unit_test(parts_tile_a_range_evenly),
        cmocka_unit_test(a_message_can_wrap_itself),
        cmocka_unit_test(random_numbers_are_splitmix64),
        cmocka_unit_test(validation_is_charged_apart),
        cmocka_unit_test(spatial_order_sorts_points_along_a_line),
        cmocka_unit_test(a_surface_is_closed_and_faces_outwards),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
