// The triangles of all bodies, and how their vertices follow the unknowns.
#ifndef PPN_GEOMETRY_SURFACE_H
#define PPN_GEOMETRY_SURFACE_H

#include "solvers/base/array.h"
#include "solvers/base/parallel.h"
#include "solvers/contact/geometry/box.h"
#include "solvers/energy/rotation.h"

enum { PATCH_TRIANGLES = 8 };

typedef enum Mobility {
    MOBILITY_CONSTANT,
    MOBILITY_DEFORMABLE, // each vertex is a node
    MOBILITY_RIGID,      // the centre is a node, and the rotation θ is the next
} Mobility;

typedef struct SurfaceVertex {
    int32_t node;
    int32_t body;
    Mobility mobility;
    Vec3 rest;
    Vec3 arm; // rigid: from the centre, at the step's start
} SurfaceVertex;

// Every vertex and edge belongs to one triangle, so that pairs of triangles give each pair once.
typedef struct Triangle {
    int32_t corners[3];
    uint8_t own_corners, own_sides; // bit k; side k runs from corner k to the next
} Triangle;

static inline uint8_t triangle_own_parts(const Triangle *triangle) {
    return (uint8_t)(triangle->own_corners | triangle->own_sides << 3);
}

// A few neighbouring triangles of one body: a leaf of the tree.
typedef struct Patch {
    Range triangles;
    Range vertices; // in Surface.patch_vertices
    int32_t body;
} Patch;

typedef struct SurfaceBody {
    Mobility mobility;
    int32_t group;
    bool filled; // nothing else may be inside it
    bool fine;   // its own pairs feel the barrier only within half their distance at rest
    Range vertices, triangles;
    double size;  // ∞ for an obstacle
    double reach; // its own contact distance to other bodies, or 0 for the world's
} SurfaceBody;

typedef struct Surface {
    ARRAY(SurfaceBody) bodies;
    ARRAY(SurfaceVertex) vertices;
    ARRAY(Triangle) triangles;
    ARRAY(Patch) patches;
    IndexArray patch_vertices;
    int32_t group_count;
    ARRAY(double) friction; // for each two groups; negative if they ignore each other
} Surface;

// `nodes` has the node of each of the mesh's vertices, or a rigid body's centre, or is unused.
ppn_status surface_add_body(Surface *surface, SurfaceBody body, const ppn_mesh *mesh,
                            const int32_t *nodes);
// Call after the last body.
ppn_status surface_set_rules(Surface *surface, const ppn_contact_rule *rules, int32_t count);
void surface_free(Surface *surface);

// For each vertex, the first of those that triangles connect it to.
ppn_status surface_pieces(IndexArray *pieces, const Surface *surface);

// Sets a rigid body's arms for a new time step.
void surface_orient(Surface *surface, int32_t body, Mat3 rotation, Vec3 rest_centre);
void surface_place(Vec3 *positions, const Surface *surface, const Vec3 *x, int threads);

static inline Vec3 vertex_place(const SurfaceVertex *vertex, const Vec3 *x) {
    if (vertex->mobility == MOBILITY_CONSTANT) return vertex->rest;
    return vertex->mobility == MOBILITY_DEFORMABLE
               ? x[vertex->node]
               : vec3_add(x[vertex->node], rotate(x[vertex->node + 1], vertex->arm));
}

static inline double surface_friction(const Surface *surface, int32_t a, int32_t b) {
    return surface->friction.items[surface->bodies.items[a].group * surface->group_count +
                                   surface->bodies.items[b].group];
}

static inline bool surface_can_touch(const Surface *surface, int32_t a, int32_t b) {
    const Mobility first = surface->bodies.items[a].mobility,
                   second = surface->bodies.items[b].mobility;
    if (a == b ? first != MOBILITY_DEFORMABLE : first == MOBILITY_CONSTANT && second == first)
        return false;
    return surface_friction(surface, a, b) >= 0;
}

static inline Box triangle_box(const Triangle *triangle, const Vec3 *positions) {
    Vec3 corners[3];
    gather_points(corners, positions, triangle->corners, 3);
    return box_around(corners);
}

// Around a value of each of its vertices.
static inline Box patch_box(const Surface *surface, int32_t patch, const Vec3 *values) {
    const Range range = surface->patches.items[patch].vertices;
    Box box = EMPTY_BOX;
    for (int32_t i = range.begin; i < range.end; i++)
        box = box_with(box, values[surface->patch_vertices.items[i]]);
    return box;
}

static inline double patch_max(const Surface *surface, int32_t patch, const double *values) {
    const Range range = surface->patches.items[patch].vertices;
    double largest = 0;
    for (int32_t i = range.begin; i < range.end; i++)
        largest = greater(largest, values[surface->patch_vertices.items[i]]);
    return largest;
}

static inline void gather_rest_corners(Vec3 corners[3], const Surface *surface, int32_t triangle) {
    for (int k = 0; k < 3; k++)
        corners[k] = surface->vertices.items[surface->triangles.items[triangle].corners[k]].rest;
}

// Which corners of `a` are also corners of `b`, as bits.
static inline unsigned shared_corners(const Triangle *a, const Triangle *b) {
    unsigned shared = 0;
    for (int k = 0; k < 3; k++) {
        const int32_t corner = a->corners[k];
        shared |= (unsigned)((corner == b->corners[0]) | (corner == b->corners[1]) |
                             (corner == b->corners[2]))
                  << k;
    }
    return shared;
}

#endif
