// The four points lie in one plane at the roots of a cubic in time (Provot 1997).
#include "solvers/contact/geometry/crossing.h"

#include <stdbool.h>

enum { BISECTIONS = 50 };

#define FLAT 1e-12    // of the product of the three vectors' lengths
#define TOUCHING 1e-6 // of the pair's motion

typedef struct Cubic {
    double c[4];
} Cubic;

static double cubic_at(Cubic f, double t) {
    return f.c[0] + t * (f.c[1] + t * (f.c[2] + t * f.c[3]));
}

// Two vectors that span the plane, and one that leads from side to side.
static void span(Vec3 vectors[3], PairKind kind, const Vec3 p[4]) {
    vectors[0] = kind == EDGE_EDGE ? vec3_sub(p[1], p[0]) : vec3_sub(p[2], p[1]);
    vectors[1] = vec3_sub(p[3], p[2]);
    vectors[2] = vec3_sub(p[2], p[0]);
}

static Cubic volume_in_time(const Vec3 v[3], const Vec3 dv[3]) {
    const Vec3 n0 = vec3_cross(v[0], v[1]), n2 = vec3_cross(dv[0], dv[1]);
    const Vec3 n1 = vec3_add(vec3_cross(dv[0], v[1]), vec3_cross(v[0], dv[1]));
    return (Cubic){{vec3_dot(n0, v[2]), vec3_dot(n1, v[2]) + vec3_dot(n0, dv[2]),
                    vec3_dot(n2, v[2]) + vec3_dot(n1, dv[2]), vec3_dot(n2, dv[2])}};
}

// Its Bernstein coefficients bound it on [0, 1].
static bool may_change_sign(Cubic f, double noise) {
    const double second = f.c[0] + f.c[1] / 3, third = second + (f.c[1] + f.c[2]) / 3,
                 last = cubic_at(f, 1);
    const double low = lesser(lesser(f.c[0], second), lesser(third, last)),
                 high = greater(greater(f.c[0], second), greater(third, last));
    return low <= 0 && high >= 0 && high - low > noise;
}

// Cuts [0, 1] into three parts, on each of which f is monotone.
static void cut_at_extremes(double cuts[4], Cubic f) {
    const double root = sqrt(greater(f.c[2] * f.c[2] - 3 * f.c[3] * f.c[1], 0));
    const double q = -(f.c[2] + copysign(root, f.c[2]));
    const double a = lesser(greater(q / (3 * f.c[3]), 0), 1), b = lesser(greater(f.c[1] / q, 0), 1);
    cuts[0] = 0;
    cuts[1] = lesser(a, b);
    cuts[2] = greater(a, b);
    cuts[3] = 1;
}

static double bisect(Cubic f, double low, double high) {
    const bool rising = cubic_at(f, high) > 0;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *((cubic_at(f, middle) > 0) == rising ? &high : &low) = middle;
    }
    return low;
}

static bool meets(Crossing *crossing, PairKind kind, const Vec3 starts[4], const Vec3 moves[4],
                  double time) {
    Vec3 points[4];
    for (int i = 0; i < 4; i++) points[i] = vec3_add_scaled(starts[i], time, moves[i]);
    const Closest closest = closest_points(kind, points);
    *crossing = (Crossing){.time = time};
    for (int i = 0; i < 4; i++) {
        if (closest.weights[i] == 0) return false;
        crossing->move = vec3_add_scaled(crossing->move, closest.weights[i], moves[i]);
    }
    return vec3_norm(closest.gap) <= TOUCHING * vec3_norm(crossing->move);
}

static double fastest_approach(PairKind kind, const Vec3 moves[4]) {
    double squared = 0;
    for (int i = 0; i < (int)kind; i++)
        for (int j = (int)kind; j < 4; j++)
            squared = greater(squared, vec3_squared(vec3_sub(moves[j], moves[i])));
    return sqrt(squared);
}

int find_crossings(Crossing crossings[MAX_CROSSINGS], PairKind kind, const Vec3 starts[4],
                   const Vec3 moves[4]) {
    Vec3 v[3], dv[3];
    span(v, kind, starts);
    span(dv, kind, moves);
    const Cubic f = volume_in_time(v, dv);
    if (!may_change_sign(f,
                         FLAT * vec3_max_norm(v[0]) * vec3_max_norm(v[1]) * vec3_max_norm(v[2])) ||
        vec3_norm(closest_points(kind, starts).gap) > fastest_approach(kind, moves))
        return 0;
    double cuts[4];
    cut_at_extremes(cuts, f);
    int count = 0;
    for (int i = 0; i < MAX_CROSSINGS; i++)
        if ((cubic_at(f, cuts[i]) > 0) != (cubic_at(f, cuts[i + 1]) > 0))
            count += meets(&crossings[count], kind, starts, moves, bisect(f, cuts[i], cuts[i + 1]));
    return count;
}
