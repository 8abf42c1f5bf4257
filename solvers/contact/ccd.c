// Conservative advancement.
#include "solvers/contact/ccd.h"

#include "solvers/base/error.h"
#include "solvers/energy/rotation.h"

#define KEPT_DISTANCE 0.1 // of each pair's distance at the start

enum { MAX_ADVANCES = 64 };

typedef struct Search {
    const Ccd *ccd;
    const Surface *surface;
    const Vec3 *starts;
    double overshoot;
    Impact impact;
} Search;

void ccd_free(Ccd *ccd) {
    sweeps_free(&ccd->sweeps);
    free(ccd->ends.items);
    free(ccd->wobbles.items);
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

static int32_t smaller_body(const Surface *surface, const int32_t vertices[4]) {
    const int32_t a = surface->vertices.items[vertices[0]].body,
                  b = surface->vertices.items[vertices[3]].body;
    return surface->bodies.items[a].size < surface->bodies.items[b].size ? a : b;
}

static void bound_pair(void *context, PairKind kind, const int32_t vertices[4]) {
    Search *const search = context;
    Vec3 starts[4], moves[4], points[4];
    double wobbles[2] = {0, 0}, first_distance = 0, time = 0;
    gather_points(starts, search->starts, vertices, 4);
    for (int i = 0; i < 4; i++) {
        moves[i] = vec3_sub(search->ccd->ends.items[vertices[i]], starts[i]);
        wobbles[i >= (int)kind] =
            greater(wobbles[i >= (int)kind], search->ccd->wobbles.items[vertices[i]]);
    }
    const double wobble = wobbles[0] + wobbles[1];
    Closest closest = {0};
    for (int advance = 0; advance < MAX_ADVANCES && time < search->impact.length; advance++) {
        for (int i = 0; i < 4; i++) points[i] = vec3_add_scaled(starts[i], time, moves[i]);
        closest = closest_points(kind, points);
        const Vec3 gap = closest.gap;
        const double distance = vec3_norm(gap) - wobble * time;
        if (advance == 0) first_distance = distance;
        if (!(distance > 2 * KEPT_DISTANCE * first_distance)) break;
        time +=
            safe_time(kind, points, moves, gap, distance - KEPT_DISTANCE * first_distance, wobble);
    }
    if (!(time < search->impact.length)) return;
    const int32_t body = smaller_body(search->surface, vertices);
    double leeway = 0;
    if (search->overshoot > 0) {
        Vec3 move = {0, 0, 0};
        for (int i = 0; i < 4; i++) move = vec3_add_scaled(move, closest.weights[i], moves[i]);
        leeway = search->overshoot * search->surface->bodies.items[body].size / vec3_norm(move);
    }
    if (time + leeway < search->impact.length)
        search->impact = (Impact){time + leeway, first_distance, body, leeway};
}

static ppn_status bound_patches(void *context, int32_t first, int32_t second) {
    Search *const search = context;
    sweeps_pair_up(&search->ccd->sweeps, search->surface, first, second,
                   (PairCheck){.check = bound_pair, .context = search});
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
        vec3_add(ccd->ends.items[v], rotate(vec3_add(x[vertex->node + 1], spin), vertex->arm));
    // Its acceleration along the step is below 2 |Δθ|² |arm|, and it strays at under half of that.
    ccd->wobbles.items[v] = vec3_squared(spin) * vec3_norm(vertex->arm);
}

ppn_status ccd_foresee(Impact *impact, Ccd *ccd, const Surface *surface, const Vec3 *positions,
                       const Vec3 *x, const Vec3 *step, double overshoot, int threads) {
    TRY(ARRAY_RESIZE(&ccd->ends, surface->vertices.count));
    TRY(ARRAY_RESIZE(&ccd->wobbles, surface->vertices.count));
#pragma omp parallel for schedule(static) num_threads(threads)
    for (size_t v = 0; v < surface->vertices.count; v++)
        move_vertex(ccd, v, &surface->vertices.items[v], x, step);
    if (overshoot > 0) memset(ccd->wobbles.items, 0, sizeof(double) * ccd->wobbles.count);
    TRY(sweeps_fit(&ccd->sweeps, surface, (Motion){positions, ccd->ends.items, ccd->wobbles.items},
                   threads));

    Impact impacts[SLICES];
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (int slice = 0; slice < SLICES; slice++) {
        Search search = {ccd, surface, positions, overshoot, {1, INFINITY, 0, 0}};
        bvh_visit(&ccd->sweeps.bvh, slice, bound_patches, &search);
        impacts[slice] = search.impact;
    }
    *impact = impacts[0];
    for (int slice = 1; slice < SLICES; slice++)
        if (impacts[slice].length < impact->length) *impact = impacts[slice];
    return PPN_OK;
}

ppn_status ccd_bound(Impact *impact, Ccd *ccd, const Surface *surface, const Vec3 *positions,
                     const Vec3 *x, const Vec3 *step, int threads) {
    return ccd_foresee(impact, ccd, surface, positions, x, step, 0, threads);
}
