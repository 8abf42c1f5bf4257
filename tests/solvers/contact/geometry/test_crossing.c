// When moving pairs cross, against exact signs at many times along the way.
#include "solvers/contact/geometry/crossing.h"
#include "solvers/contact/geometry/intersection.h"
#include "tests/solvers/common/checks.h"

enum { SAMPLES = 2000 };

static void place(Vec3 points[4], const Vec3 starts[4], const Vec3 moves[4], double time) {
    for (int i = 0; i < 4; i++) points[i] = vec3_add_scaled(starts[i], time, moves[i]);
}

// The pair changes sides while its closest points lie inside both primitives.
static int count_by_sampling(PairKind kind, const Vec3 starts[4], const Vec3 moves[4]) {
    int count = 0, side = orientation(starts[0], starts[1], starts[2], starts[3]);
    for (int sample = 1; sample <= SAMPLES; sample++) {
        Vec3 p[4];
        place(p, starts, moves, (double)sample / SAMPLES);
        const int now = orientation(p[0], p[1], p[2], p[3]);
        if (now == side) continue;
        side = now;
        const Closest closest = closest_points(kind, p);
        count +=
            closest.weights[0] * closest.weights[1] * closest.weights[2] * closest.weights[3] != 0;
    }
    return count;
}

static void random_pairs_cross_where_they_touch_and_none_is_missed(void **state) {
    (void)state;
    uint64_t random = 3;
    for (PairKind kind = POINT_TRIANGLE; kind <= EDGE_EDGE; kind++) {
        int total = 0;
        for (int trial = 0; trial < 600; trial++) {
            Vec3 starts[4], moves[4], points[4];
            for (int i = 0; i < 4; i++) {
                starts[i] = random_vec3(&random, 1);
                moves[i] = vec3_sub(random_vec3(&random, 1), starts[i]);
            }
            Crossing crossings[MAX_CROSSINGS];
            const int count = find_crossings(crossings, kind, starts, moves);
            assert_int_equal(count, count_by_sampling(kind, starts, moves));
            for (int i = 0; i < count; i++) {
                place(points, starts, moves, crossings[i].time);
                assert_near(vec3_norm(closest_points(kind, points).gap), 0, 1e-9);
            }
            total += count;
        }
        assert_true(total > 10);
    }
}

static void a_point_falls_through_a_still_triangle_but_not_along_it(void **state) {
    (void)state;
    Crossing crossings[MAX_CROSSINGS];
    Vec3 starts[4] = {{0.2, 0.2, 1}, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
    assert_int_equal(find_crossings(crossings, POINT_TRIANGLE, starts, (Vec3[4]){{0, 0, -4}}), 1);
    assert_near(crossings[0].time, 0.25, 1e-12);
    assert_near(vec3_norm(crossings[0].move), 4, 1e-12);
    starts[0] = (Vec3){-1, 0.2, 0};
    assert_int_equal(find_crossings(crossings, POINT_TRIANGLE, starts, (Vec3[4]){{4, 0, 0}}), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_pairs_cross_where_they_touch_and_none_is_missed),
        cmocka_unit_test(a_point_falls_through_a_still_triangle_but_not_along_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
