#include "harness/study/render/raster.h"

#include "harness/io/memory.h"

static const double MARGIN = 0.05;
static const double EDGE_FADE = 50; // the size in samples below which a facet's edges grow faint

Raster raster_around(Mat3 axes, Framing framing, int max_width, int max_height) {
    if (framing.min.x > framing.max.x) framing = (Framing){{-1, -1, -1}, {1, 1, 1}};
    const Vec3 size = vec3_sub(framing.max, framing.min);
    const double margin = MARGIN * greater(greater(size.x, size.y), 1e-6);
    const double width = size.x + 2 * margin, height = size.y + 2 * margin;
    Raster raster = {.axes = axes,
                     .left = framing.min.x - margin,
                     .top = framing.max.y + margin,
                     .density = lesser(max_width / width, max_height / height)};
    raster.width = SAMPLES * (int)lround(width * raster.density / SAMPLES);
    raster.height = SAMPLES * (int)lround(height * raster.density / SAMPLES);
    const size_t count = (size_t)raster.width * (size_t)raster.height;
    raster.depth = allocated(malloc(count * sizeof *raster.depth));
    for (size_t i = 0; i < count; i++) raster.depth[i] = -INFINITY;
    return raster;
}

static double edge_side(Vec3 a, Vec3 b, double x, double y) {
    return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
}

static int clamped(double value, int limit) {
    return (int)greater(lesser(value, limit), 0);
}

// The distance in samples from a triangle's corner to the side from a to b.
static double altitude(double area, Vec3 a, Vec3 b) {
    return fabs(area) / hypot(b.x - a.x, b.y - a.y);
}

typedef struct Span {
    double left, right;
} Span;

// Where a row crosses a triangle. A long, slanting one fills little of its box.
static Span span_at(const Vec3 corners[3], double y) {
    Span span = {INFINITY, -INFINITY};
    for (int i = 0; i < 3; i++) {
        const Vec3 from = corners[i], to = corners[(i + 1) % 3];
        if ((from.y - y) * (to.y - y) > 0 || from.y == to.y) continue;
        const double x = from.x + (y - from.y) * (to.x - from.x) / (to.y - from.y);
        span = (Span){lesser(span.left, x), greater(span.right, x)};
    }
    return span;
}

void rasterise(const Raster *raster, const Facet *facet, Paint paint, void *canvas) {
    const Vec3 *world = facet->corners;
    const Vec3 a = to_raster(raster, world[0]), b = to_raster(raster, world[1]),
               c = to_raster(raster, world[2]);
    const double area = edge_side(a, b, c.x, c.y);
    if (fabs(area) < 1e-12) return;
    const double per_area = 1 / area;
    Vec3 normal = triangle_normal(world);
    normal = vec3_scale((area < 0 ? 1 : -1) / vec3_norm(normal), normal); // towards the viewer

    const Vec3 altitudes = {altitude(area, b, c), altitude(area, c, a), altitude(area, a, b)};
    const double full_ink = facet->meshed ? lesser(sqrt(fabs(area)) / EDGE_FADE, 1) : 0;
    const Vec3 low = vec3_min(a, vec3_min(b, c)), high = vec3_max(a, vec3_max(b, c));
    for (int y = clamped(low.y, raster->height); y < clamped(high.y + 1, raster->height); y++) {
        const Span span = span_at((Vec3[]){a, b, c}, y + 0.5);
        const int end = clamped(span.right + 1, raster->width);
        for (int x = clamped(span.left - 1, raster->width); x < end; x++) {
            const double u = edge_side(b, c, x + 0.5, y + 0.5) * per_area;
            const double v = edge_side(c, a, x + 0.5, y + 0.5) * per_area, w = 1 - u - v;
            const size_t sample = (size_t)y * (size_t)raster->width + (size_t)x;
            const float depth = (float)(u * a.z + v * b.z + w * c.z);
            if (u < 0 || v < 0 || w < -1e-12 || depth <= raster->depth[sample]) continue;
            const Vec3 point =
                vec3_add_scaled(vec3_add_scaled(vec3_scale(u, world[0]), v, world[1]), w, world[2]);
            if (point.z > facet->ceiling) continue;
            if (facet->look != LOOK_GLASS) raster->depth[sample] = depth;
            if (!paint) continue;
            const double inside = lesser(u * altitudes.x, lesser(v * altitudes.y, w * altitudes.z));
            paint(canvas, facet, (Fragment){sample, normal, point, inside < 1 ? full_ink : 0});
        }
    }
}
