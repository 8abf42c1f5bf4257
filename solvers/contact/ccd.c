// Conservative advancement. Pairs are bounded as they are found, so none is stored.
#include "solvers/contact/ccd.h"

#include "solvers/base/error.h"
#include "solvers/contact/geometry/distance.h"
#include "solvers/energy/rotation.h"

#define KEPT_DISTANCE 0.1 // of each pair's distance at the start
#define BOX_PAD 1e-7      // m; so that no pair ends a step all but touching unseen

enum { MAX_ADVANCES = 64 };

typedef struct Search {
    const Ccd *ccd;
    const Surface *surface;
    const Vec3 *starts;
    Impact impact;
} Search;

void ccd_free(Ccd *ccd) {
    bvh_free(&ccd->bvh);
    free(ccd->ends.items);
    free(ccd->wobbles.items);
    free(ccd->triangles.items);
    free(ccd->patches.items);
}

// How long the two sides are sure to take to lose `spare` of their distance: by their extent along
// the gap, which lets them slide freely, or by their speed, whichever is longer.
static double safe_time(PairKind kind, const Vec3 points[4], const Vec3 moves[4], Vec3 gap,
                        double spare, double wobble) {
    const double distance = vec3_norm(gap);
    const Vec3 normal = vec3_scale(1 / distance, gap);
    double by_extent = INFINITY, speed = 0;
    for (int i = 0; i < (int)kind; i++)
        for (int j = (int)kind; j < 4; j++) {
            const Vec3 relative = vec3_sub(moves[j], moves[i]);
            const double closing = vec3_dot(normal, relative) + wobble;
            const double room =
                vec3_dot(normal, vec3_sub(points[i], points[j])) - (distance - spare);
            if (room <= 0)
                by_extent = 0;
            else if (closing > 0)
                by_extent = lesser(by_extent, room / closing);
            speed = greater(speed, vec3_squared(relative));
        }
    return greater(by_extent, spare / (sqrt(speed) + wobble));
}

static void bound_pair(Search *search, PairKind kind, const int32_t vertices[4]) {
    Vec3 starts[4], moves[4], points[4];
    double wobbles[2] = {0, 0}, first_distance = 0, time = 0;
    gather_points(starts, search->starts, vertices, 4);
    for (int i = 0; i < 4; i++) {
        moves[i] = vec3_sub(search->ccd->ends.items[vertices[i]], starts[i]);
        wobbles[i >= (int)kind] =
            greater(wobbles[i >= (int)kind], search->ccd->wobbles.items[vertices[i]]);
    }
    const double wobble = wobbles[0] + wobbles[1];
    for (int advance = 0; advance < MAX_ADVANCES && time < search->impact.length; advance++) {
        for (int i = 0; i < 4; i++) points[i] = vec3_add_scaled(starts[i], time, moves[i]);
        const Vec3 gap = closest_points(kind, points).gap;
        const double distance = vec3_norm(gap) - wobble * time;
        if (advance == 0) first_distance = distance;
        if (!(distance > 2 * KEPT_DISTANCE * first_distance)) break;
        time +=
            safe_time(kind, points, moves, gap, distance - KEPT_DISTANCE * first_distance, wobble);
    }
    if (time < search->impact.length) search->impact = (Impact){time, first_distance};
}

// Boxes that are apart on the same side at both ends of a straight motion are apart throughout.
static bool may_meet(const Sweep *a, const Sweep *b) {
    for (int axis = 0; axis < 3; axis++) {
        bool below = true, above = true;
        for (int end = 0; end < 2; end++) {
            below &= vec3_at(a->boxes[end].high, axis) < vec3_at(b->boxes[end].low, axis);
            above &= vec3_at(b->boxes[end].high, axis) < vec3_at(a->boxes[end].low, axis);
        }
        if (below || above) return false;
    }
    return true;
}

static void bound_corners(Search *search, const Triangle *a, const Triangle *b) {
    const unsigned corners = a->own_corners & ~shared_corners(a, b);
    for (int k = 0; k < 3; k++)
        if (corners >> k & 1)
            bound_pair(search, POINT_TRIANGLE,
                       (int32_t[4]){a->corners[k], b->corners[0], b->corners[1], b->corners[2]});
}

static void bound_triangles(Search *search, const Triangle *a, const Triangle *b) {
    bound_corners(search, a, b);
    bound_corners(search, b, a);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const int32_t ends[4] = {a->corners[i], a->corners[(i + 1) % 3], b->corners[j],
                                     b->corners[(j + 1) % 3]};
            if ((a->own_sides >> i & b->own_sides >> j & 1) && edges_apart(ends))
                bound_pair(search, EDGE_EDGE, ends);
        }
}

static ppn_status bound_patches(void *context, int32_t first, int32_t second) {
    Search *const search = context;
    const Surface *const surface = search->surface;
    const Sweep *const sweeps = search->ccd->triangles.items, *const patches =
                                                                  search->ccd->patches.items;
    const Patch a = surface->patches.items[first], b = surface->patches.items[second];
    if (!surface_can_touch(surface, a.body, b.body) || !may_meet(&patches[first], &patches[second]))
        return PPN_OK;
    for (int32_t i = a.triangles.begin; i < a.triangles.end; i++)
        for (int32_t j = first == second ? i + 1 : b.triangles.begin; j < b.triangles.end; j++)
            if (may_meet(&sweeps[i], &sweeps[j]))
                bound_triangles(search, &surface->triangles.items[i], &surface->triangles.items[j]);
    return PPN_OK;
}

static void move_vertex(Ccd *ccd, size_t v, const SurfaceVertex *vertex, const Vec3 *x,
                        const Vec3 *step) {
    ccd->ends.items[v] = vertex->mobility == MOBILITY_CONSTANT
                             ? vertex->rest
                             : vec3_add(x[vertex->node], step[vertex->node]);
    if (vertex->mobility != MOBILITY_RIGID) return;
    const Vec3 spin = step[vertex->node + 1];
    ccd->ends.items[v] =
        vec3_add(ccd->ends.items[v], turn(vec3_add(x[vertex->node + 1], spin), vertex->arm));
    // Its acceleration along the step is below 2 |Δθ|² |arm|, and it strays at under half of that.
    ccd->wobbles.items[v] = vec3_squared(spin) * vec3_norm(vertex->arm);
}

static void sweep_patch(Ccd *ccd, size_t patch, const Surface *surface, const Vec3 *starts) {
    const Range triangles = surface->patches.items[patch].triangles;
    Sweep whole = {{EMPTY_BOX, EMPTY_BOX}};
    for (int32_t t = triangles.begin; t < triangles.end; t++) {
        const Triangle *const triangle = &surface->triangles.items[t];
        double wobble = 0;
        for (int k = 0; k < 3; k++)
            wobble = greater(wobble, ccd->wobbles.items[triangle->corners[k]]);
        Sweep *const sweep = &ccd->triangles.items[t];
        sweep->boxes[0] = box_grown(triangle_box(triangle, starts), BOX_PAD);
        sweep->boxes[1] = box_grown(triangle_box(triangle, ccd->ends.items), BOX_PAD + wobble);
        for (int end = 0; end < 2; end++)
            whole.boxes[end] = box_union(whole.boxes[end], sweep->boxes[end]);
    }
    ccd->patches.items[patch] = whole;
    ccd->bvh.boxes.items[patch] = box_union(whole.boxes[0], whole.boxes[1]);
}

ppn_status ccd_bound(Impact *impact, Ccd *ccd, const Surface *surface, const Vec3 *positions,
                     const Vec3 *x, const Vec3 *step, int threads) {
    TRY(ARRAY_RESIZE(&ccd->ends, surface->vertices.count));
    TRY(ARRAY_RESIZE(&ccd->wobbles, surface->vertices.count));
    TRY(ARRAY_RESIZE(&ccd->triangles, surface->triangles.count));
    TRY(ARRAY_RESIZE(&ccd->patches, surface->patches.count));
    TRY(ARRAY_RESIZE(&ccd->bvh.boxes, surface->patches.count));
#pragma omp parallel num_threads(threads)
    {
#pragma omp for schedule(static)
        for (size_t v = 0; v < surface->vertices.count; v++)
            move_vertex(ccd, v, &surface->vertices.items[v], x, step);
#pragma omp for schedule(static)
        for (size_t patch = 0; patch < surface->patches.count; patch++)
            sweep_patch(ccd, patch, surface, positions);
    }
    TRY(bvh_fit(&ccd->bvh));

    Impact impacts[SLICES];
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (int slice = 0; slice < SLICES; slice++) {
        Search search = {ccd, surface, positions, {1, INFINITY}};
        bvh_visit(&ccd->bvh, slice, bound_patches, &search);
        impacts[slice] = search.impact;
    }
    *impact = impacts[0];
    for (int slice = 1; slice < SLICES; slice++)
        if (impacts[slice].length < impact->length) *impact = impacts[slice];
    return PPN_OK;
}
