#include "solvers/contact/tunnelling/thickness.h"

#include "solvers/base/error.h"
#include "solvers/base/topology.h"
#include "solvers/contact/broad_phase/bvh.h"

#define SLACK 1e-9 // so that a probe cannot slip between two triangles

typedef struct Gauge {
    const Surface *surface;
    Bvh bvh; // of one body's patches
    IndexArray corners;
    SideArray sides;
    int32_t first_patch, triangle;
    bool faces_out; // as a solid does; other bodies may be hollow, or wound either way
} Gauge;

static void shorten(void *context, Probe *probe, int32_t box) {
    const Gauge *const gauge = context;
    const Range triangles = gauge->surface->patches.items[gauge->first_patch + box].triangles;
    for (int32_t t = triangles.begin; t < triangles.end; t++) {
        if (t == gauge->triangle) continue;
        Vec3 p[3];
        gather_rest_corners(p, gauge->surface, t);
        const Vec3 a = vec3_sub(p[1], p[0]), b = vec3_sub(p[2], p[0]), normal = vec3_cross(a, b);
        const Vec3 offset = vec3_sub(probe->origin, p[0]),
                   turned = vec3_cross(offset, probe->direction);
        const double inverse = 1 / vec3_dot(normal, probe->direction);
        const double u = -vec3_dot(turned, b) * inverse, v = vec3_dot(turned, a) * inverse;
        const double behind = vec3_dot(offset, normal) * inverse;
        if (u >= -SLACK && v >= -SLACK && u + v <= 1 + SLACK && (behind > 0 || !gauge->faces_out))
            probe->reach = lesser(fabs(behind), probe->reach);
    }
}

static double patch_thickness(Gauge *gauge, Range triangles) {
    Probe probe = {.reach = INFINITY};
    for (gauge->triangle = triangles.begin; gauge->triangle < triangles.end; gauge->triangle++) {
        Vec3 p[3];
        gather_rest_corners(p, gauge->surface, gauge->triangle);
        const Vec3 normal = triangle_normal(p);
        if (vec3_squared(normal) == 0) continue;
        probe.origin = vec3_scale(1.0 / 3, vec3_add(p[0], vec3_add(p[1], p[2])));
        probe.direction = vec3_scale(1 / vec3_norm(normal), normal);
        bvh_probe(&gauge->bvh, &probe, shorten, gauge);
    }
    return isfinite(probe.reach) ? probe.reach : 0;
}

static ppn_status is_closed(bool *closed, Gauge *gauge, Range triangles) {
    const int32_t count = triangles.end - triangles.begin;
    TRY(ARRAY_RESIZE(&gauge->corners, 3 * count));
    for (int32_t i = 0; i < 3 * count; i++)
        gauge->corners.items[i] =
            gauge->surface->triangles.items[triangles.begin + i / 3].corners[i % 3];
    TRY(topology_sides(&gauge->sides, gauge->corners.items, count));
    *closed = true;
    for (size_t first = 0, sides; first < gauge->sides.count; first += sides) {
        sides = topology_edge_sides(&gauge->sides, first);
        *closed &= sides > 1;
    }
    return PPN_OK;
}

static ppn_status measure_body(double *thickness, Gauge *gauge, Range patches) {
    const Surface *const surface = gauge->surface;
    const SurfaceBody *const body =
        &surface->bodies.items[surface->patches.items[patches.begin].body];
    bool closed = body->filled;
    if (!closed && body->mobility != MOBILITY_DEFORMABLE)
        TRY(is_closed(&closed, gauge, body->triangles));
    for (int32_t p = patches.begin; p < patches.end; p++) thickness[p] = 0;
    if (!closed) return PPN_OK;

    gauge->first_patch = patches.begin;
    gauge->faces_out = body->mobility == MOBILITY_DEFORMABLE;
    gauge->bvh.order.count = 0;
    TRY(ARRAY_RESIZE(&gauge->bvh.boxes, patches.end - patches.begin));
    for (int32_t p = patches.begin; p < patches.end; p++) {
        const Range triangles = surface->patches.items[p].triangles;
        Box box = EMPTY_BOX;
        for (int32_t t = triangles.begin; t < triangles.end; t++) {
            Vec3 corners[3];
            gather_rest_corners(corners, surface, t);
            for (int k = 0; k < 3; k++) box = box_with(box, corners[k]);
        }
        gauge->bvh.boxes.items[p - patches.begin] = box_grown(box, SLACK * box_size(box));
    }
    TRY(bvh_fit(&gauge->bvh));
    for (int32_t p = patches.begin; p < patches.end; p++)
        thickness[p] = patch_thickness(gauge, surface->patches.items[p].triangles);
    return PPN_OK;
}

ppn_status measure_thickness(double *thickness, const Surface *surface) {
    const Patch *const patches = surface->patches.items;
    const int32_t count = (int32_t)surface->patches.count;
    Gauge gauge = {.surface = surface};
    ppn_status status = PPN_OK;
    for (Range own = {0, 0}; own.end < count && status == PPN_OK; own.begin = own.end) {
        while (own.end < count && patches[own.end].body == patches[own.begin].body) own.end++;
        status = measure_body(thickness, &gauge, own);
    }
    bvh_free(&gauge.bvh);
    free(gauge.corners.items);
    free(gauge.sides.items);
    return status;
}
