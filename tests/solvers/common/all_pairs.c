#include "tests/solvers/common/all_pairs.h"

// A vertex, an edge or a triangle.
typedef struct Simplex {
    int size;
    int32_t body;
    int32_t vertices[3];
    Box box;
} Simplex;

typedef ARRAY(Simplex) SimplexArray;

void stay_rotated(ppn_pose *pose, double time, void *rotation) {
    (void)time;
    memcpy(pose->rotation, rotation, sizeof pose->rotation);
}

void place_vertices(Vec3 *positions, const Stage *stage, const Vec3 *x) {
    for (int32_t b = 0; b < stage->world.body_count; b++) {
        const Body *const body = &stage->sim->bodies.items[b];
        for (int32_t v = body->vertices.begin; v < body->vertices.end; v++) {
            const int32_t node = stage->sim->vertex_nodes.items[v];
            positions[v] = body->mobility == MOBILITY_CONSTANT ? stage->vertices[v] : x[node];
            if (body->mobility != MOBILITY_RIGID) continue;
            const Mat3 rotation = mat3_product(rotation_of_turn(x[node + 1]), body->rotation);
            positions[v] = vec3_add(
                x[node], mat3_apply(rotation, vec3_sub(stage->vertices[v], body->rest_centre)));
        }
    }
}

double barrier_formula(const ppn_world *world, double distance) {
    const double k = world->contact_stiffness, start = world->contact_distance;
    if (world->barrier == PPN_BARRIER_INVERSE)
        return k * pow(start - distance, 3) / 3 * pow(start / distance, 2);
    return world->barrier == PPN_BARRIER_CUBIC
               ? k * pow(start - distance, 3) / 3
               : -k * start * pow(start - distance, 2) * log(distance / start) / 3;
}

static int shared_vertices(const Simplex *a, const Simplex *b) {
    int shared = 0;
    for (int i = 0; i < a->size; i++)
        for (int j = 0; j < b->size; j++) shared += a->vertices[i] == b->vertices[j];
    return shared;
}

static void add_once(SimplexArray *list, Simplex simplex, const Vec3 *positions, double reach) {
    for (size_t i = 0; i < list->count; i++) {
        const Simplex *const known = &list->items[i];
        if (known->size == simplex.size && shared_vertices(known, &simplex) == simplex.size) return;
    }
    simplex.box = EMPTY_BOX;
    for (int i = 0; i < simplex.size; i++)
        simplex.box = box_with(simplex.box, positions[simplex.vertices[i]]);
    simplex.box = box_grown(simplex.box, reach);
    assert_int_equal(ARRAY_PUSH(list, simplex), PPN_OK);
}

static void add_body(SimplexArray *list, const Stage *stage, int32_t body, const Vec3 *positions) {
    const ppn_mesh *const mesh = &stage->bodies[body].mesh;
    for (int32_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        Simplex simplex = {.body = body};
        for (int k = 0; k < 3; k++)
            simplex.vertices[k] = stage_first_vertex(stage, body) +
                                  mesh->triangles[corner / 3 * 3 + (corner + k) % 3];
        for (simplex.size = 1; simplex.size <= 3; simplex.size++)
            add_once(list, simplex, positions, stage->world.contact_distance);
    }
}

static bool can_touch(const Stage *stage, int32_t a, int32_t b) {
    const Mobility first = stage->sim->bodies.items[a].mobility,
                   second = stage->sim->bodies.items[b].mobility;
    if (a == b) return first == MOBILITY_DEFORMABLE;
    return first != MOBILITY_CONSTANT || second != MOBILITY_CONSTANT;
}

static double mollifier_formula(const Vec3 points[4], const Vec3 rest[4]) {
    const double limit =
        1e-3 * pow(distance_between(rest[0], rest[1]) * distance_between(rest[2], rest[3]), 2);
    const double c =
        vec3_squared(vec3_cross(vec3_sub(points[1], points[0]), vec3_sub(points[3], points[2])));
    return c < limit ? -c * c / (limit * limit) + 2 * c / limit : 1;
}

static void look_at(AllPairs *pairs, const Stage *stage, const Simplex *a, const Simplex *b) {
    Vec3 points[5], rest[4];
    gather_points(points, pairs->positions, a->vertices, a->size);
    gather_points(points + a->size, pairs->positions, b->vertices, b->size);
    if (a->size + b->size == 5) {
        pairs->crossed |= edge_intersects_triangle(points, points + 2);
        return;
    }
    ClosePair pair = {.closest = closest_points((PairKind)a->size, points)};
    const double distance = vec3_norm(pair.closest.gap);
    if (distance >= stage->world.contact_distance) return;
    for (int i = 0; i < 4; i++)
        pair.vertices[i] = i < a->size ? a->vertices[i] : b->vertices[i - a->size];
    gather_points(rest, stage->vertices, pair.vertices, 4);
    pair.mollifier = a->size == 2 ? mollifier_formula(points, rest) : 1;
    pairs->energy += pair.mollifier * barrier_formula(&stage->world, distance);
    pairs->min_distance = lesser(pairs->min_distance, distance);
    assert_int_equal(ARRAY_PUSH(&pairs->close, pair), PPN_OK);
}

void all_pairs_find(AllPairs *pairs, const Stage *stage, const Vec3 *x) {
    *pairs = (AllPairs){.min_distance = INFINITY};
    place_vertices(pairs->positions, stage, x);
    SimplexArray list = {0};
    for (int32_t body = 0; body < stage->world.body_count; body++)
        add_body(&list, stage, body, pairs->positions);
    for (size_t i = 0; i < list.count; i++)
        for (size_t j = 0; j < list.count; j++) {
            const Simplex *const a = &list.items[i], *const b = &list.items[j];
            const bool wanted = b->size == 3 ? a->size < 3 : a->size == 2 && b->size == 2 && i < j;
            if (wanted && box_overlap(&a->box, &b->box) && can_touch(stage, a->body, b->body) &&
                shared_vertices(a, b) == 0)
                look_at(pairs, stage, a, b);
        }
    free(list.items);
}

double contact_energy(Derivatives *derivatives, void *stage, const Vec3 *x) {
    ppn_sim *const sim = ((Stage *)stage)->sim;
    assert_int_equal(contact_move(&sim->contact, x), PPN_OK);
    return sum_terms(derivatives, sim->terms + sim->problem.fixed_count,
                     sim->problem.term_count - sim->problem.fixed_count, x);
}
