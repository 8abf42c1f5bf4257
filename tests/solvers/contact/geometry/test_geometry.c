// Distances against dense sampling, and the intersection test against integer arithmetic.
#include "solvers/contact/geometry/distance.h"
#include "solvers/contact/geometry/intersection.h"
#include "solvers/system/problem.h"
#include "tests/solvers/common/checks.h"

enum { SAMPLES = 40 };

// Small integers make parallel edges, shared points and flat triangles common.
static Vec3 random_lattice_point(uint64_t *random, double size) {
    const Vec3 v = random_vec3(random, size + 0.5);
    return (Vec3){round(v.x), round(v.y), round(v.z)};
}

static Vec3 combine(const double weights[4], const Vec3 points[4]) {
    Vec3 sum = {0, 0, 0};
    for (int i = 0; i < 4; i++) sum = vec3_add_scaled(sum, weights[i], points[i]);
    return sum;
}

// The broad phase's bound is below the distance, and close to it.
static void check_bound(PairKind kind, const Vec3 points[4], double distance) {
    const Vec3 padded[5] = {points[0], points[1], points[2], points[3]};
    FOR_EACH_SIMD(simd) {
        Pair pair = {{0, 1, 2, 3}, .kind = kind};
        PICK_KERNEL(simd, measure_distances)(&pair, 1, padded);
        assert_between(pair.distance, 0.999 * distance - 1e-4, distance + 1e-14);
    }
}

// The answer joins a point of each side, and no sample is closer. Returns the points in use as
// bits.
static int check_closest(PairKind kind, const Vec3 points[4]) {
    const Closest closest = closest_points(kind, points);
    double sums[2] = {0, 0};
    int used = 0;
    for (int i = 0; i < 4; i++) {
        const int side = i >= (int)kind;
        const double share = side ? -closest.weights[i] : closest.weights[i];
        assert_between(share, 0, 1);
        sums[side] += share;
        used |= (share != 0) << i;
    }
    for (int side = 0; side < 2; side++) assert_within(sums[side], 1, 1e-14);
    assert_between(distance_between(combine(closest.weights, points), closest.gap), 0, 1e-12);

    double sampled = INFINITY;
    for (int i = 0; i <= SAMPLES; i++)
        for (int j = 0; j <= (kind == EDGE_EDGE ? SAMPLES : SAMPLES - i); j++) {
            const double s = (double)i / SAMPLES, t = (double)j / SAMPLES;
            const double weights[2][4] = {{1, s + t - 1, -s, -t}, {1 - s, s, t - 1, -t}};
            sampled = lesser(sampled, vec3_squared(combine(weights[kind == EDGE_EDGE], points)));
        }
    assert_between(vec3_norm(closest.gap), 0, sqrt(sampled) + 1e-9);
    check_bound(kind, points, vec3_norm(closest.gap));
    return used;
}

static void distances_in_every_region(void **state) {
    (void)state;
    uint64_t random = 8;
    for (PairKind kind = POINT_TRIANGLE; kind <= EDGE_EDGE; kind++) {
        unsigned regions = 0;
        for (int trial = 0; trial < 1500; trial++) {
            Vec3 points[4];
            for (int i = 0; i < 4; i++)
                points[i] = trial % 2 ? random_vec3(&random, 1) : random_lattice_point(&random, 1);
            regions |= 1U << check_closest(kind, points);
        }
        assert_int_equal(__builtin_popcount(regions), kind == POINT_TRIANGLE ? 7 : 9);
    }
}

static void distances_of_nearly_parallel_edges(void **state) {
    (void)state;
    uint64_t random = 9;
    for (int trial = 0; trial < 16 * 30; trial++) {
        const Vec3 along = random_vec3(&random, 1), offset = random_vec3(&random, 1e-3);
        const Vec3 start = vec3_add_scaled(offset, 1.5 * random_signed(&random), along);
        const Vec3 bent = vec3_add(along, random_vec3(&random, pow(0.1, 1 + trial % 16)));
        check_closest(EDGE_EDGE, (Vec3[]){{0, 0, 0}, along, start, vec3_add(start, bent)});
    }
}

static bool separates(Vec3 axis, const Vec3 points[5]) {
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (int i = 0; i < 5; i++) {
        low[i >= 2] = lesser(low[i >= 2], vec3_dot(axis, points[i]));
        high[i >= 2] = greater(high[i >= 2], vec3_dot(axis, points[i]));
    }
    return high[0] < low[1] || high[1] < low[0];
}

// By separating axes, which is free of round-off for small integers. The edge comes first.
static bool lattice_points_cross(const Vec3 points[5], Vec3 normal) {
    const Vec3 edge = vec3_sub(points[1], points[0]);
    bool apart = separates(normal, points) || separates(vec3_cross(normal, edge), points);
    for (int k = 0; k < 3; k++) {
        const Vec3 side = vec3_sub(points[2 + (k + 1) % 3], points[2 + k]);
        apart |= separates(vec3_cross(side, edge), points) ||
                 separates(vec3_cross(side, normal), points);
    }
    return !apart;
}

static void assert_intersection(const NodeArray *points, bool expected) {
    const Vec3 *const p = points->items;
    assert_int_equal(edge_intersects_triangle(p, p + 2), expected);
    FOR_EACH_SIMD(simd) {
        EdgeAndTriangle pair = {.vertices = {0, 1, 2, 3, 4}};
        assert_int_equal(PICK_KERNEL(simd, first_intersection)(&pair, 1, p, 0) != NULL, expected);

        assert_true(pair.separation <= (expected ? 0 : edge_triangle_distance(p, p + 2) + 1e-14));
    }
}

// An integer matrix of determinant ±3 (by Cassini's identity) keeps who crosses whom. It squeezes
// the lattice so flat that a volume in floating point is all round-off, yet no coordinate is
// rounded.
static Vec3 squeeze(Vec3 p) {
    const double fibonacci[3] = {701408733, 1134903170, 1836311903};
    const Vec3 flat = {fibonacci[2] * p.x + fibonacci[1] * p.y,
                       fibonacci[1] * p.x + fibonacci[0] * p.y, p.z};
    return vec3_scale(0x1p-30,
                      (Vec3){flat.x + 12345, flat.y + flat.z, flat.x - flat.y + 2 * flat.z});
}

static void intersections_are_exact(void **state) {
    (void)state;
    NodeArray points = {0};
    assert_int_equal(ARRAY_RESIZE(&points, 5), PPN_OK);
    Vec3 *const p = points.items;
    uint64_t random = 10;
    int met[2][2] = {{0}};
    for (int trial = 0; trial < 6000; trial++) {
        const bool coplanar = trial % 2;
        for (int i = 0; i < 5; i++) {
            p[i] = random_lattice_point(&random, 3);
            if (coplanar) p[i].z = trial % 3 * p[i].x - trial % 5 * p[i].y;
        }
        const Vec3 normal = vec3_cross(vec3_sub(p[3], p[2]), vec3_sub(p[4], p[2]));
        if (vec3_squared(normal) == 0 || distance_between(p[0], p[1]) == 0) continue;
        const bool expected = lattice_points_cross(p, normal);
        met[coplanar][expected]++;
        assert_intersection(&points, expected);
        if (!expected) assert_true(edge_triangle_distance(p, p + 2) > 1e-4);
        for (int i = 0; i < 5; i++) p[i] = squeeze(p[i]);
        assert_intersection(&points, expected);
    }
    for (int i = 0; i < 4; i++) assert_true(met[i / 2][i % 2] > 100);
    free(points.items);
}

static void the_last_bit_decides_an_intersection(void **state) {
    (void)state;
    // All lie in the plane x = z, and the edge within the triangle.
    const Vec3 flat[5] = {
        {0.3, 0.2, 0.3}, {0.45, 0.3, 0.45}, {0.1, 0.1, 0.1}, {0.9, 0.1, 0.9}, {0.3, 0.7, 0.3}};
    NodeArray points = {0};
    for (int i = 0; i < 5; i++) assert_int_equal(ARRAY_PUSH(&points, flat[i]), PPN_OK);
    for (int first = -1; first <= 1; first++)
        for (int second = -1; second <= 1; second++) {
            points.items[0].z = nextafter(flat[0].z, flat[0].z + first);
            points.items[1].z = nextafter(flat[1].z, flat[1].z + second);
            assert_intersection(&points, first * second <= 0);
        }
    free(points.items);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_in_every_region),
        cmocka_unit_test(distances_of_nearly_parallel_edges),
        cmocka_unit_test(intersections_are_exact),
        cmocka_unit_test(the_last_bit_decides_an_intersection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
