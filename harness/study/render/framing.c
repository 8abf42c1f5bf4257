#include "harness/study/render/framing.h"

Mat3 axes_towards(double azimuth_degrees, double elevation_degrees) {
    const double a = azimuth_degrees * M_PI / 180, e = elevation_degrees * M_PI / 180;
    return (Mat3){{{-sin(a), cos(a), 0},
                   {-sin(e) * cos(a), -sin(e) * sin(a), cos(e)},
                   {cos(e) * cos(a), cos(e) * sin(a), sin(e)}}};
}

Look look_of(const SurfaceBody *body,
             const View *view) { // a copy's name ends in its number, as in "box[2]"
    const Text name = text_before(body->name, "[");
    if (names_find(view->hidden, name.text) >= 0) return LOOK_HIDDEN;
    if (names_find(view->glass, name.text) >= 0) return LOOK_GLASS;
    if (names_find(view->cutaway, name.text) >= 0) return LOOK_CUTAWAY;
    return body->kind == PPN_BODY_OBSTACLE && body->triangle_count <= 2 ? LOOK_FLOOR : LOOK_SOLID;
}

Vec3 placed(const Stage *stage, size_t run, size_t vertex, const View *view) {
    return vec3_add_scaled(stage->items[run].mesh.vertices.items[vertex], (double)run,
                           vec3_load(view->spacing));
}

Bounds body_bounds(const Stage *stage, size_t run, size_t first_vertex, const SurfaceBody *body,
                   const View *view) {
    Bounds box = NO_BOUNDS;
    for (size_t i = 0; i < (size_t)body->vertex_count; i++)
        bounds_add(&box, placed(stage, run, first_vertex + i, view));
    return box;
}

// Walls that one sees through may be far taller than what they hold, so they count only as high as
// they are wide.
double framed_height(Bounds box, const SurfaceBody *body, Look look) {
    const bool wall =
        look == LOOK_CUTAWAY || (look == LOOK_GLASS && body->kind == PPN_BODY_OBSTACLE);
    return wall ? box.min.z + greater(box.max.x - box.min.x, box.max.y - box.min.y) : INFINITY;
}

void framing_include(Framing *framing, const Stage *stage, const View *view) {
    const Mat3 axes = axes_towards(view->azimuth, view->elevation);
    for (size_t run = 0; run < stage->count; run++) {
        const Surfaces *surfaces = &stage->items[run];
        size_t vertex = 0;
        for (size_t b = 0; b < surfaces->bodies.count; b++) {
            const SurfaceBody *body = &surfaces->bodies.items[b];
            const Look look = look_of(body, view);
            const double top =
                framed_height(body_bounds(stage, run, vertex, body, view), body, look);
            for (int32_t i = 0; i < body->vertex_count; i++, vertex++) {
                if (look == LOOK_FLOOR || look == LOOK_HIDDEN) continue;
                Vec3 point = placed(stage, run, vertex, view);
                point.z = lesser(point.z, top);
                bounds_add(framing, mat3_apply(axes, point));
            }
        }
    }
}
