#include "tests/scenes/common/crossings.h"

// Solves p + s (q − p) = a + u (b − a) + v (c − a) by Cramer's rule (Möller and Trumbore 1997).
static bool segment_crosses(Vec3 p, Vec3 q, Vec3 a, Vec3 b, Vec3 c) {
    const Vec3 along = vec3_sub(q, p), ab = vec3_sub(b, a), ac = vec3_sub(c, a),
               ap = vec3_sub(p, a);
    const Vec3 normal = vec3_cross(ab, ac), moment = vec3_cross(ap, along);
    const double determinant = -vec3_dot(along, normal);
    if (fabs(determinant) <= 1e-10 * vec3_norm(along) * vec3_norm(normal)) return false; // parallel
    const double s = vec3_dot(ap, normal) / determinant;
    const double u = vec3_dot(ac, moment) / determinant, v = -vec3_dot(ab, moment) / determinant;
    return s > 0 && s < 1 && u >= 0 && v >= 0 && u + v <= 1;
}

static Bounds bounds_of(const Surface *surface, Triangle triangle) {
    const Vec3 *x = surface->positions;
    const int32_t *corners = triangle.corners;
    return (Bounds){vec3_min(x[corners[0]], vec3_min(x[corners[1]], x[corners[2]])),
                    vec3_max(x[corners[0]], vec3_max(x[corners[1]], x[corners[2]]))};
}

static bool apart(const Bounds *a, const Bounds *b) {
    return (a->min.x > b->max.x) | (b->min.x > a->max.x) | (a->min.y > b->max.y) |
           (b->min.y > a->max.y) | (a->min.z > b->max.z) | (b->min.z > a->max.z);
}

static bool sides_cross(const Surface *a, Triangle sides, const Surface *b, Triangle face) {
    const Vec3 *x = b->positions;
    for (int side = 0; side < 3; side++) {
        const int32_t from = sides.corners[side], to = sides.corners[(side + 1) % 3];
        bool joined = false;
        for (int i = 0; i < 3; i++)
            joined = joined || (a == b && (face.corners[i] == from || face.corners[i] == to));
        if (!joined && segment_crosses(a->positions[from], a->positions[to], x[face.corners[0]],
                                       x[face.corners[1]], x[face.corners[2]]))
            return true;
    }
    return false;
}

bool surfaces_cross(const Surface *a, const Surface *b) {
    Bounds *boxes = calloc(b->triangles.count + 1, sizeof *boxes);
    if (!boxes) abort();
    for (size_t j = 0; j < b->triangles.count; j++) boxes[j] = bounds_of(b, b->triangles.items[j]);
    bool crossed = false;
    for (size_t i = 0; i < a->triangles.count && !crossed; i++) {
        const Triangle sides = a->triangles.items[i];
        const Bounds box = bounds_of(a, sides);
        for (size_t j = 0; j < b->triangles.count && !crossed; j++)
            crossed = !apart(&box, &boxes[j]) && sides_cross(a, sides, b, b->triangles.items[j]);
    }
    free(boxes);
    return crossed;
}
