#include "scenes/mesh/polygon.h"

#include <string.h>

#include "solvers/base/error.h"

typedef struct Polygon {
    const Mesh *mesh;
    int32_t *corners;
    size_t count;
    Vec3 normal;
} Polygon;

static Vec3 doubled_area(const Mesh *mesh, int32_t a, int32_t b, int32_t c) {
    const Vec3 *x = mesh->vertices.items;
    return vec3_cross(vec3_sub(x[b], x[a]), vec3_sub(x[c], x[a]));
}

// Positive if a, b, c turn as the polygon does.
static double turn(const Polygon *polygon, int32_t a, int32_t b, int32_t c) {
    return vec3_dot(doubled_area(polygon->mesh, a, b, c), polygon->normal);
}

static bool faces_forward(const Polygon *polygon, Triangle triangle) {
    const int32_t *corners = triangle.corners;
    return turn(polygon, corners[0], corners[1], corners[2]) > 0 &&
           !mesh_cell_is_flat(polygon->mesh, corners, 3);
}

static Triangle fan_blade(const Polygon *polygon, size_t i) {
    return (Triangle){{polygon->corners[0], polygon->corners[i + 1], polygon->corners[i + 2]}};
}

static bool fan_covers(const Polygon *polygon) {
    for (size_t i = 0; i + 2 < polygon->count; i++)
        if (!faces_forward(polygon, fan_blade(polygon, i))) return false;
    return true;
}

// An ear is a convex corner whose triangle holds no other corner.
static bool is_ear(const Polygon *polygon, Triangle ear) {
    if (!faces_forward(polygon, ear)) return false;
    const int32_t a = ear.corners[0], b = ear.corners[1], c = ear.corners[2];
    const double margin = -1e-12 * turn(polygon, a, b, c);
    for (size_t i = 0; i < polygon->count; i++) {
        const int32_t other = polygon->corners[i];
        if (other != a && other != b && other != c && turn(polygon, a, b, other) >= margin &&
            turn(polygon, b, c, other) >= margin && turn(polygon, c, a, other) >= margin)
            return false;
    }
    return true;
}

static ppn_status clip_ears(Mesh *mesh, Polygon *polygon, ppn_error *error) {
    int32_t *corners = polygon->corners;
    for (size_t tip = 0, misses = 0; polygon->count >= 3; tip = (tip + 1) % polygon->count) {
        const size_t count = polygon->count;
        const Triangle ear = {
            {corners[(tip + count - 1) % count], corners[tip], corners[(tip + 1) % count]}};
        if (is_ear(polygon, ear)) {
            TRY(ARRAY_PUSH(&mesh->triangles, ear));
            memmove(corners + tip, corners + tip + 1, (count - tip - 1) * sizeof *corners);
            polygon->count--;
            misses = 0;
        } else if (++misses == count) {
            return FAIL(error, PPN_INVALID, "a face has zero area or crosses itself");
        }
    }
    return PPN_OK;
}

bool polygon_is_flat(const Mesh *mesh, const int32_t *corners, size_t count) {
    const Vec3 *x = mesh->vertices.items, origin = x[corners[0]];
    int32_t farthest = corners[0];
    for (size_t i = 1; i < count; i++)
        if (vec3_squared(vec3_sub(x[corners[i]], origin)) >
            vec3_squared(vec3_sub(x[farthest], origin)))
            farthest = corners[i];
    for (size_t i = 1; i < count; i++)
        if (!mesh_cell_is_flat(mesh, (const int32_t[]){corners[0], farthest, corners[i]}, 3))
            return false;
    return true;
}

static bool at_one_place(const Mesh *mesh, int32_t a, int32_t b) {
    return vec3_max_norm(vec3_sub(mesh->vertices.items[a], mesh->vertices.items[b])) == 0;
}

ppn_status polygon_triangulate(Mesh *mesh, int32_t *corners, size_t count, ppn_error *error) {
    Polygon polygon = {.mesh = mesh, .corners = corners};
    // Some writers store a triangle as a quadrilateral with one corner twice.
    for (size_t i = 0; i < count; i++)
        if (i == 0 || (!at_one_place(mesh, corners[i], corners[polygon.count - 1]) &&
                       (i + 1 < count || !at_one_place(mesh, corners[i], corners[0]))))
            corners[polygon.count++] = corners[i];
    if (polygon.count < 3) return FAIL(error, PPN_INVALID, "a face has zero area");
    for (size_t i = 2; i < polygon.count; i++)
        polygon.normal =
            vec3_add(polygon.normal, doubled_area(mesh, corners[0], corners[i - 1], corners[i]));

    if (fan_covers(&polygon)) {
        for (size_t i = 0; i + 2 < polygon.count; i++)
            TRY(ARRAY_PUSH(&mesh->triangles, fan_blade(&polygon, i)));
        return PPN_OK;
    }
    if (polygon.count > POLYGON_MAX_CONCAVE_CORNERS)
        return FAIL(error, PPN_INVALID, "a face that is not convex passes the limit of %d corners",
                    POLYGON_MAX_CONCAVE_CORNERS);
    return clip_ears(mesh, &polygon, error);
}
