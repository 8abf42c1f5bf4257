#include "harness/study/render/facets.h"

#include "harness/io/memory.h"

// None is near a solver's colour. plots/style.gp has them, a shade darker, as `body_colour`.
static Vec3 body_colour(size_t index) {
    static const Vec3 palette[] = {
        {0.80, 0.72, 1.00}, {0.36, 0.14, 0.64}, {0.98, 0.94, 0.58}, {0.38, 0.27, 0.20}};
    return palette[index % COUNT_OF(palette)];
}

// Turns the facet to glass if it lies between the body's centre and the eye. The walls also move
// out a little, or they would flicker through a piston that fits them exactly.
static void cut_away(Facet *facet, Bounds box, const View *view) {
    const Vec3 centre = vec3_scale(0.5, vec3_add(box.min, box.max));
    Vec3 *corners = facet->corners;
    for (int i = 0; i < 3; i++) {
        const Vec3 outward = {corners[i].x - centre.x, corners[i].y - centre.y, 0};
        corners[i] = vec3_add_scaled(corners[i], 0.01, outward);
    }
    const Vec3 normal = triangle_normal(corners);
    const Vec3 eye = vec3_load(axes_towards(view->azimuth, view->elevation).m[2]);
    if (vec3_dot(normal, vec3_sub(corners[0], centre)) * vec3_dot(normal, eye) > 0)
        facet->look = LOOK_GLASS;
}

void facets_add(Facets *facets, const Stage *stage, size_t run, const View *view) {
    const Surfaces *surface = &stage->items[run];
    const Triangle *triangle = surface->mesh.triangles.items;
    size_t simulated = 0, first_vertex = 0;
    for (size_t b = 0; b < surface->bodies.count; b++) {
        const SurfaceBody *body = &surface->bodies.items[b];
        const Look look = look_of(body, view);
        const Bounds box = body_bounds(stage, run, first_vertex, body, view);
        first_vertex += (size_t)body->vertex_count;
        Facet facet = {.colour = {0.63, 0.63, 0.63},
                       .ceiling = look == LOOK_CUTAWAY ? framed_height(box, body, look) : INFINITY};
        facet.meshed = body->kind == PPN_BODY_SOLID || body->kind == PPN_BODY_CLOTH;
        if (look == LOOK_FLOOR || look == LOOK_CUTAWAY) facet.colour = (Vec3){1, 1, 1};
        if (body->kind != PPN_BODY_OBSTACLE)
            facet.colour = body_colour(stage->count > 1 ? run : simulated++);
        for (int32_t i = 0; i < body->triangle_count; i++, triangle++) {
            for (int corner = 0; corner < 3; corner++)
                facet.corners[corner] = placed(stage, run, (size_t)triangle->corners[corner], view);
            facet.look = look;
            if (look == LOOK_CUTAWAY) cut_away(&facet, box, view);
            if (look != LOOK_HIDDEN) PUSH(facets, facet);
        }
    }
}
