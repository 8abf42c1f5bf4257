// Signs are tried in floating point with a bound on the error, and only then summed exactly as an
// expansion (Shewchuk 1997).
#include "solvers/contact/geometry/intersection.h"

enum { MAX_PARTS = 4 * 6 * 4 + 1 };

// A sum of doubles that do not overlap, by ascending magnitude.
typedef struct Expansion {
    double parts[MAX_PARTS];
    int count;
} Expansion;

static void expansion_add(Expansion *sum, double value) {
    if (value == 0) return;
    int kept = 0;
    for (int i = 0; i < sum->count; i++) {
        const double total = value + sum->parts[i], taken = total - value;
        const double lost = (value - (total - taken)) + (sum->parts[i] - taken);
        if (lost != 0) sum->parts[kept++] = lost;
        value = total;
    }
    if (value != 0) sum->parts[kept++] = value;
    sum->count = kept;
}

static void expansion_add_product(Expansion *sum, double a, double b, double c) {
    const double halves[2] = {a * b, fma(a, b, -(a * b))};
    for (int i = 0; i < 2; i++) {
        expansion_add(sum, halves[i] * c);
        expansion_add(sum, fma(halves[i], c, -(halves[i] * c)));
    }
}

// Adds a · (b × c).
static void expansion_add_determinant(Expansion *sum, Vec3 a, Vec3 b, Vec3 c) {
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        expansion_add_product(sum, vec3_at(a, i), vec3_at(b, j), vec3_at(c, k));
        expansion_add_product(sum, -vec3_at(a, i), vec3_at(b, k), vec3_at(c, j));
    }
}

// 0 if round-off could have changed the sign.
static inline int rough_orientation(Vec3 a, Vec3 b, Vec3 c, Vec3 d) {
    const Vec3 u = vec3_sub(b, a), v = vec3_sub(c, a), w = vec3_sub(d, a);
    const double volume = vec3_dot(vec3_cross(u, v), w);
    const double error = ROUND_OFF * vec3_max_norm(u) * vec3_max_norm(v) * vec3_max_norm(w);
    return (volume > error) - (volume < -error);
}

int orientation(Vec3 a, Vec3 b, Vec3 c, Vec3 d) {
    const int rough = rough_orientation(a, b, c, d);
    if (rough != 0) return rough;
    // The flat sides of a box are the usual reason.
    const Vec3 low = vec3_min(vec3_min(a, b), vec3_min(c, d)),
               high = vec3_max(vec3_max(a, b), vec3_max(c, d));
    if (low.x == high.x || low.y == high.y || low.z == high.z) return 0;
    Expansion sum = {.count = 0};
    expansion_add_determinant(&sum, b, c, d);
    expansion_add_determinant(&sum, a, d, c);
    expansion_add_determinant(&sum, a, b, d);
    expansion_add_determinant(&sum, a, c, b);
    return sum.count == 0 ? 0 : sum.parts[sum.count - 1] > 0 ? 1 : -1;
}

// Seen from a point off their plane, they are apart if one has a side with all of the other beyond
// it.
static bool coplanar_cross(const Vec3 edge[2], const Vec3 triangle[3]) {
    const double lift = 1 + vec3_max_norm(triangle[0]);
    Vec3 eye = {0, 0, 0};
    int inside = 0;
    for (int axis = 0; axis < 3 && inside == 0; axis++) {
        eye = vec3_add_scaled(triangle[0], lift, (Vec3){axis == 0, axis == 1, axis == 2});
        inside = orientation(triangle[0], triangle[1], triangle[2], eye);
    }
    if (inside == 0) return false; // the triangle has no area
    int sides = 0;
    for (int k = 0; k < 3; k++) {
        const Vec3 from = triangle[k], to = triangle[(k + 1) % 3];
        if (orientation(from, to, edge[0], eye) == -inside &&
            orientation(from, to, edge[1], eye) == -inside)
            return false;
        sides += orientation(edge[0], edge[1], from, eye);
    }
    return sides != 3 && sides != -3;
}

bool edge_intersects_triangle(const Vec3 edge[2], const Vec3 triangle[3]) {
    const Vec3 a = triangle[0], b = triangle[1], c = triangle[2];
    const int from = orientation(a, b, c, edge[0]), to = orientation(a, b, c, edge[1]);
    if (from == to) return from == 0 && coplanar_cross(edge, triangle);

    // The edge reaches the plane. Its line meets the triangle if it passes all sides the same way.
    bool left = false, right = false;
    for (int k = 0; k < 3; k++) {
        const int side = orientation(edge[0], edge[1], triangle[k], triangle[(k + 1) % 3]);
        left |= side > 0;
        right |= side < 0;
    }
    return !(left && right);
}
