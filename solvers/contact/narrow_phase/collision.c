#include "solvers/contact/narrow_phase/collision.h"

#define MOLLIFIER_SHARE 1e-3 // of |ea|² |eb|² at rest (Li et al. 2020)

enum {
    DEFORMABLE_CONSTANT = 0,   // one to three vertices
    DEFORMABLE_DEFORMABLE = 3, // two to four
    DEFORMABLE_RIGID = 6,      // one to three
    RIGID_RIGID = 9,
    RIGID_CONSTANT = 10,
};

Shape collision_shape(int shape) {
    static const Shape SHAPES[COLLISION_SHAPES] = {{1, 0}, {2, 0}, {3, 0}, {2, 2}, {3, 3}, {4, 4},
                                                   {3, 2}, {4, 3}, {5, 4}, {4, 2}, {2, 0}};
    return SHAPES[shape];
}

int collision_shape_rotations(int shape) {
    return shape == RIGID_RIGID ? 2 : shape >= DEFORMABLE_RIGID;
}

static int shape_of(const Surface *surface, const Collision *collision) {
    const Mobility a = surface->vertices.items[collision->vertices[0]].mobility;
    const Mobility b = surface->vertices.items[collision->vertices[collision->split]].mobility;
    if (a == b)
        return a == MOBILITY_RIGID ? RIGID_RIGID : DEFORMABLE_DEFORMABLE + collision->count - 2;
    if (a != MOBILITY_DEFORMABLE && b != MOBILITY_DEFORMABLE) return RIGID_CONSTANT;
    const int deformable =
        a == MOBILITY_DEFORMABLE ? collision->split : collision->count - collision->split;
    return (a == MOBILITY_RIGID || b == MOBILITY_RIGID ? DEFORMABLE_RIGID : DEFORMABLE_CONSTANT) +
           deformable - 1;
}

static double crossing_squared(const Vec3 points[4]) {
    return vec3_squared(vec3_cross(vec3_sub(points[1], points[0]), vec3_sub(points[3], points[2])));
}

static double mollifier_limit(const Surface *surface, const int32_t ends[4], const Vec3 points[4]) {
    const SurfaceVertex *const vertices = surface->vertices.items;
    const double limit = MOLLIFIER_SHARE *
                         vec3_squared(vec3_sub(vertices[ends[1]].rest, vertices[ends[0]].rest)) *
                         vec3_squared(vec3_sub(vertices[ends[3]].rest, vertices[ends[2]].rest));
    return crossing_squared(points) < limit ? limit : 0;
}

static double mollifier(const Vec3 points[4], double limit) {
    const double ratio = limit > 0 ? crossing_squared(points) / limit : 1;
    return (2 - ratio) * ratio;
}

double pair_mollifier(const Surface *surface, const Pair *pair, const Vec3 points[4]) {
    return pair->kind == EDGE_EDGE
               ? mollifier(points, mollifier_limit(surface, pair->vertices, points))
               : 1;
}

double collision_mollifier(const Collision *collision, const Vec3 *positions) {
    Vec3 points[4];
    gather_points(points, positions, collision->vertices, 4);
    return mollifier(points, collision->parallel);
}

double pair_reach(const Surface *surface, const Pair *pair, double contact_distance) {
    const SurfaceVertex *const vertices = surface->vertices.items;
    const SurfaceBody *const body = &surface->bodies.items[vertices[pair->vertices[0]].body],
                             *const other =
                                 &surface->bodies.items[vertices[pair->vertices[3]].body];
    if (other != body)
        return lesser(body->reach > 0 ? body->reach : contact_distance,
                      other->reach > 0 ? other->reach : contact_distance);
    if (!body->fine) return contact_distance;
    Vec3 rest[4];
    for (int i = 0; i < 4; i++) rest[i] = vertices[pair->vertices[i]].rest;
    return lesser(vec3_norm(closest_points(pair->kind, rest).gap) / 2, contact_distance);
}

void collision_make(Collision *out, const Surface *surface, const Pair *pair,
                    const Closest *closest, const Vec3 points[4], double reach, bool mollify) {
    const double parallel =
        mollify && pair->kind == EDGE_EDGE ? mollifier_limit(surface, pair->vertices, points) : 0;
    *out = (Collision){.gap = closest->gap, .reach = reach, .multiplier = 1, .parallel = parallel};
    // Without a branch: an unused point is written too, and then overwritten or cleared.
    int count = 0, split = 0;
    for (int i = 0; i < 4; i++) {
        const bool used = (closest->weights[i] != 0) | (parallel != 0);
        out->vertices[count] = pair->vertices[i] * used;
        out->weights[count] = closest->weights[i];
        count += used;
        split += used & (i < (int)pair->kind);
    }
    out->count = (uint8_t)count;
    out->split = (uint8_t)split;
    out->shape = (uint8_t)shape_of(surface, out);
}

void collision_link(int32_t *nodes, Collision *collision, const Surface *surface) {
    int node = 0, rotation = collision_shape(collision->shape).nodes -
                             collision_shape_rotations(collision->shape);
    uint32_t followers = 0;
    const Range sides[2] = {{0, collision->split}, {collision->split, collision->count}};
    for (const Range *side = sides; side < sides + 2; side++) {
        const SurfaceVertex *const first =
            &surface->vertices.items[collision->vertices[side->begin]];
        if (first->mobility == MOBILITY_RIGID) {
            const uint32_t all = (1U << side->end) - (1U << side->begin);
            followers |= all << follower_bit(node, 0) | all << follower_bit(rotation, 0);
            nodes[node++] = first->node;
            nodes[rotation++] = first->node + 1;
        }
        for (int i = side->begin; i < side->end && first->mobility == MOBILITY_DEFORMABLE; i++) {
            followers |= 1U << follower_bit(node, i);
            nodes[node++] = surface->vertices.items[collision->vertices[i]].node;
        }
    }
    collision->followers = followers;
}

Vec3 collision_place(const Collision *collision, const Vec3 *positions) {
    Vec3 place = {0, 0, 0};
    for (int i = 0; i < collision->count; i++)
        place = vec3_add_scaled(place, fabs(collision->weights[i]) / 2,
                                positions[collision->vertices[i]]);
    return place;
}
