#include "harness/study/render/render.h"

#include <png.h>
#include <string.h>

#include "harness/io/file.h"

enum { MAX_WIDTH = 1100, MAX_HEIGHT = 640, SAMPLES = 2, SHADOW_SIZE = 1536 };

static const double MARGIN = 0.05, AMBIENT = 0.52;
static const double EDGE_FADE = 50; // the size in samples below which a facet's edges grow faint

// In the order of drawing. Of a body that is cut away, the near facets are glass.
typedef enum Look { LOOK_SOLID, LOOK_FLOOR, LOOK_CUTAWAY, LOOK_GLASS, LOOK_HIDDEN } Look;

typedef struct Facet {
    Vec3 corners[3], colour;
    double ceiling; // nothing of it is drawn above this height
    Look look;
    bool meshed; // its edges are drawn
} Facet;

typedef ARRAY(Facet) Facets;

// Samples on a grid, seen along −z of `axes`. A larger depth is nearer.
typedef struct Raster {
    Mat3 axes;
    double left, top, density; // samples a metre
    int width, height;
    float *depth;
} Raster;

typedef struct Canvas {
    Raster eye, light;
    float (*colours)[3];
} Canvas;

// ---- What is on the stage -----------------------------------------------------------------------

static Mat3 axes_towards(double azimuth_degrees, double elevation_degrees) {
    const double a = azimuth_degrees * M_PI / 180, e = elevation_degrees * M_PI / 180;
    return (Mat3){{{-sin(a), cos(a), 0},
                   {-sin(e) * cos(a), -sin(e) * sin(a), cos(e)},
                   {cos(e) * cos(a), cos(e) * sin(a), sin(e)}}};
}

static Look look_of(const SurfaceBody *body, const View *view) {
    char name[sizeof body->name]; // a copy's name ends in its number, as in "box[2]"
    snprintf(name, sizeof name, "%.*s", (int)strcspn(body->name, "["), body->name);
    if (names_find(view->hidden, name) >= 0) return LOOK_HIDDEN;
    if (names_find(view->glass, name) >= 0) return LOOK_GLASS;
    if (names_find(view->cutaway, name) >= 0) return LOOK_CUTAWAY;
    return body->kind == PPN_BODY_OBSTACLE && body->triangle_count <= 2 ? LOOK_FLOOR : LOOK_SOLID;
}

// None is near a solver's colour. plots/style.gp has them, a shade darker, as `body_colour`.
static Vec3 body_colour(size_t index) {
    static const Vec3 palette[] = {
        {0.80, 0.72, 1.00}, {0.36, 0.14, 0.64}, {0.98, 0.94, 0.58}, {0.38, 0.27, 0.20}};
    return palette[index % COUNT_OF(palette)];
}

static Vec3 placed(const Stage *stage, size_t run, size_t vertex, const View *view) {
    return vec3_add_scaled(stage->items[run].mesh.vertices.items[vertex], (double)run,
                           vec3_load(view->spacing));
}

Framing framing_empty(void) {
    return (Framing){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static void framing_add(Framing *framing, Vec3 point) {
    *framing = (Framing){vec3_min(framing->min, point), vec3_max(framing->max, point)};
}

static Bounds body_bounds(const Stage *stage, size_t run, size_t first_vertex,
                          const SurfaceBody *body, const View *view) {
    Bounds box = framing_empty();
    for (size_t i = 0; i < (size_t)body->vertex_count; i++)
        framing_add(&box, placed(stage, run, first_vertex + i, view));
    return box;
}

// Walls that one sees through may be far taller than what they hold, so they count only as high as
// they are wide.
static double framed_height(Bounds box, const SurfaceBody *body, Look look) {
    const bool wall =
        look == LOOK_CUTAWAY || (look == LOOK_GLASS && body->kind == PPN_BODY_OBSTACLE);
    return wall ? box.min.z + greater(box.max.x - box.min.x, box.max.y - box.min.y) : INFINITY;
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
    const Vec3 normal =
        vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    const Vec3 eye = vec3_load(axes_towards(view->azimuth, view->elevation).m[2]);
    if (vec3_dot(normal, vec3_sub(corners[0], centre)) * vec3_dot(normal, eye) > 0)
        facet->look = LOOK_GLASS;
}

static ppn_status add_facets(Facets *facets, const Stage *stage, size_t run, const View *view) {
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
            if (look != LOOK_HIDDEN) TRY(ARRAY_PUSH(facets, facet));
        }
    }
    return PPN_OK;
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
                framing_add(framing, mat3_apply(axes, point));
            }
        }
    }
}

// ---- Rasterising --------------------------------------------------------------------------------

// Fits the framing and a margin into so many samples. The sides are multiples of SAMPLES.
static Raster raster_around(Mat3 axes, Framing framing, int max_width, int max_height) {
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
    raster.depth = malloc(count * sizeof *raster.depth);
    for (size_t i = 0; raster.depth && i < count; i++) raster.depth[i] = -INFINITY;
    return raster;
}

static Vec3 to_raster(const Raster *raster, Vec3 point) {
    const Vec3 seen = mat3_apply(raster->axes, point);
    return (Vec3){(seen.x - raster->left) * raster->density,
                  (raster->top - seen.y) * raster->density, seen.z};
}

static double edge_side(Vec3 a, Vec3 b, double x, double y) {
    return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
}

static int clamped(double value, int limit) {
    return (int)greater(lesser(value, limit), 0);
}

// One sample of a facet.
typedef struct Fragment {
    size_t sample;
    Vec3 normal, point;
    double ink; // 1 on an edge of the mesh; less where the facets are too small to show them
} Fragment;

typedef void (*Paint)(Canvas *canvas, const Facet *facet, Fragment fragment);

// The distance in samples from a triangle's corner to the side from a to b.
static double altitude(double area, Vec3 a, Vec3 b) {
    return fabs(area) / hypot(b.x - a.x, b.y - a.y);
}

// Calls `paint`, which may be NULL, where the facet is nearer than all that was drawn before.
static void rasterise(const Raster *raster, const Facet *facet, Paint paint, Canvas *canvas) {
    const Vec3 *world = facet->corners;
    const Vec3 a = to_raster(raster, world[0]), b = to_raster(raster, world[1]),
               c = to_raster(raster, world[2]);
    const double area = edge_side(a, b, c.x, c.y);
    if (fabs(area) < 1e-12) return;
    Vec3 normal = vec3_cross(vec3_sub(world[1], world[0]), vec3_sub(world[2], world[0]));
    normal = vec3_scale((area < 0 ? 1 : -1) / vec3_norm(normal), normal); // towards the viewer

    const Vec3 altitudes = {altitude(area, b, c), altitude(area, c, a), altitude(area, a, b)};
    const double full_ink = facet->meshed ? lesser(sqrt(fabs(area)) / EDGE_FADE, 1) : 0;
    const Vec3 low = vec3_min(a, vec3_min(b, c)), high = vec3_max(a, vec3_max(b, c));
    for (int y = clamped(low.y, raster->height); y < clamped(high.y + 1, raster->height); y++) {
        for (int x = clamped(low.x, raster->width); x < clamped(high.x + 1, raster->width); x++) {
            const double u = edge_side(b, c, x + 0.5, y + 0.5) / area;
            const double v = edge_side(c, a, x + 0.5, y + 0.5) / area, w = 1 - u - v;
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

// ---- Shading ------------------------------------------------------------------------------------

// The share of nine samples of the shadow map that the light reaches.
static double lit_share(const Raster *light, Vec3 point, Vec3 normal) {
    const double step = 2, bias = 3 * step / light->density; // keeps a facet out of its own shadow
    const Vec3 at = to_raster(light, vec3_add_scaled(point, bias, normal));
    int lit = 0;
    for (int row = -1; row <= 1; row++) {
        for (int column = -1; column <= 1; column++) {
            const double x = at.x + step * column, y = at.y + step * row;
            const bool inside = x >= 0 && y >= 0 && x < light->width && y < light->height;
            lit += !inside || light->depth[(size_t)y * (size_t)light->width + (size_t)x] < at.z;
        }
    }
    return lit / 9.0;
}

static void paint_facet(Canvas *canvas, const Facet *facet, Fragment fragment) {
    const Vec3 normal = fragment.normal;
    const double to_light = greater(vec3_dot(normal, vec3_load(canvas->light.axes.m[2])), 0);
    const double to_eye = vec3_dot(normal, vec3_load(canvas->eye.axes.m[2]));
    double brightness = 0.55 + 0.45 * to_light, opacity = 0.1 + 0.3 * pow(1 - to_eye, 3);
    if (facet->meshed) opacity += 0.08 + 0.3 * fragment.ink; // a body of glass still shows its mesh
    if (facet->look == LOOK_CUTAWAY) { // pale, so that glass shows in front of it
        opacity = 1;
        brightness = 0.82 + 0.13 * to_eye;
    } else if (facet->look != LOOK_GLASS) {
        const double lit = lit_share(&canvas->light, fragment.point, normal);
        opacity = 1;
        brightness = facet->look == LOOK_FLOOR
                         ? 0.84 + 0.16 * lit
                         : AMBIENT + 0.16 * to_eye + 0.44 * to_light * (0.25 + 0.75 * lit);
    }
    brightness *= 1 - 0.3 * fragment.ink;
    float *colour = canvas->colours[fragment.sample];
    for (int channel = 0; channel < 3; channel++) {
        const double shade = lesser(brightness * vec3_at(facet->colour, channel), 1);
        colour[channel] += (float)(opacity * (shade - colour[channel]));
    }
}

static void draw(Canvas *canvas, const Facets *facets) {
    const size_t samples = (size_t)canvas->eye.width * (size_t)canvas->eye.height;
    for (size_t i = 0; i < samples; i++)
        for (int channel = 0; channel < 3; channel++) canvas->colours[i][channel] = 1;
    const Facet *end = facets->items + facets->count;
    for (const Facet *facet = facets->items; facet < end; facet++)
        if (facet->look == LOOK_SOLID) rasterise(&canvas->light, facet, NULL, canvas);
    for (Look look = LOOK_SOLID; look < LOOK_HIDDEN; look++)
        for (const Facet *facet = facets->items; facet < end; facet++)
            if (facet->look == look) rasterise(&canvas->eye, facet, paint_facet, canvas);
}

// ---- The file -----------------------------------------------------------------------------------

// Fewer levels compress better, and a picture is stored again in each figure and in the report.
enum { LEVEL_STEP = 5, TOP_LEVEL = 255 / LEVEL_STEP };

static void average_samples(png_byte *pixels, const Canvas *canvas) {
    const int width = canvas->eye.width;
    for (int y = 0; y < canvas->eye.height; y += SAMPLES) {
        for (int x = 0; x < width; x += SAMPLES) {
            for (int channel = 0; channel < 3; channel++) {
                double sum = 0;
                for (int i = 0; i < SAMPLES * SAMPLES; i++)
                    sum += canvas->colours[(y + i / SAMPLES) * width + x + i % SAMPLES][channel];
                *pixels++ = (png_byte)(LEVEL_STEP * lround(TOP_LEVEL * sum / (SAMPLES * SAMPLES)));
            }
        }
    }
}

static ppn_status write_png(const char *path, const Canvas *canvas, ppn_error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)(canvas->eye.width / SAMPLES),
                       .height = (png_uint_32)(canvas->eye.height / SAMPLES),
                       .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    png_byte *pixels = malloc((size_t)3 * image.width * image.height), *file = malloc(size);
    ppn_status status = pixels && file ? PPN_OK : OUT_OF_MEMORY(error);
    if (status == PPN_OK) {
        average_samples(pixels, canvas);
        if (png_image_write_to_memory(&image, file, &size, 0, pixels, 0, NULL))
            status = file_write(path, file, size, error);
        else
            status = FAIL(error, PPN_FAILED, "%s: %s", path, image.message);
    }
    free(pixels);
    free(file);
    return status;
}

static Raster raster_for_light(const Facets *facets, const View *view) {
    const Mat3 axes = axes_towards(view->azimuth - 35, lesser(view->elevation + 42, 70));
    Framing framing = framing_empty();
    for (size_t i = 0; i < facets->count; i++)
        for (int corner = 0; facets->items[i].look == LOOK_SOLID && corner < 3; corner++)
            framing_add(&framing, mat3_apply(axes, facets->items[i].corners[corner]));
    return raster_around(axes, framing, SHADOW_SIZE, SHADOW_SIZE);
}

ppn_status render_png(double *aspect, const char *path, const Stage *stage, const View *view,
                      Framing framing, ppn_error *error) {
    Facets facets = {0};
    bool enough_memory = true;
    for (size_t run = 0; enough_memory && run < stage->count; run++)
        enough_memory = add_facets(&facets, stage, run, view) == PPN_OK;

    Canvas canvas = {.eye = raster_around(axes_towards(view->azimuth, view->elevation), framing,
                                          SAMPLES * MAX_WIDTH, SAMPLES * MAX_HEIGHT),
                     .light = raster_for_light(&facets, view)};
    canvas.colours =
        malloc((size_t)canvas.eye.width * (size_t)canvas.eye.height * sizeof *canvas.colours);
    enough_memory = enough_memory && canvas.eye.depth && canvas.light.depth && canvas.colours;
    if (enough_memory) draw(&canvas, &facets);
    const ppn_status status =
        enough_memory ? write_png(path, &canvas, error) : OUT_OF_MEMORY(error);
    *aspect = (double)canvas.eye.width / canvas.eye.height;

    free(canvas.colours);
    free(canvas.eye.depth);
    free(canvas.light.depth);
    free(facets.items);
    return status;
}
