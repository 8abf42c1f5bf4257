#include "harness/study/render/render.h"

#include <png.h>

#include "harness/io/file.h"
#include "harness/study/render/raster.h"

enum { MAX_WIDTH = 1100, MAX_HEIGHT = 640, SHADOW_SIZE = 1536 }; // the last goes with the first

static const double AMBIENT = 0.52;

typedef struct Canvas {
    Raster eye, light;
    float (*colours)[3];
} Canvas;

// ---- Shading ------------------------------------------------------------------------------------

// The share of nine samples of the shadow map that the light reaches.
static double lit_share(const Raster *light, Vec3 point, Vec3 normal) {
    const double step = 2, bias = 3 * step / light->density; // keeps a facet out of its own shadow
    const Vec3 at = to_raster(light, vec3_add_scaled(point, bias, normal));
    if (at.x < -step || at.y < -step || at.x >= light->width + step || at.y >= light->height + step)
        return 1; // as most of a floor is
    int lit = 0;
    for (int row = -1; row <= 1; row++) {
        for (int column = -1; column <= 1; column++) {
            const double x = at.x + step * column, y = at.y + step * row;
            const bool inside = x >= 0 && y >= 0 && x < light->width && y < light->height;
            lit += !inside || light->depth[(int)y * light->width + (int)x] < at.z;
        }
    }
    return lit / 9.0;
}

static void paint_facet(void *context, const Facet *facet, Fragment fragment) {
    const Canvas *canvas = context;
    const Vec3 normal = fragment.normal;
    const double to_light = greater(vec3_dot(normal, vec3_load(canvas->light.axes.m[2])), 0);
    const double to_eye = vec3_dot(normal, vec3_load(canvas->eye.axes.m[2]));
    const double grazing = 1 - to_eye;
    double brightness = 0.55 + 0.45 * to_light, opacity = 0.1 + 0.3 * grazing * grazing * grazing;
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

static Raster raster_for_light(const Facets *facets, const View *view, int size) {
    const Mat3 axes = axes_towards(view->azimuth - 35, lesser(view->elevation + 42, 70));
    Framing framing = NO_BOUNDS;
    for (size_t i = 0; i < facets->count; i++)
        for (int corner = 0; facets->items[i].look == LOOK_SOLID && corner < 3; corner++)
            bounds_add(&framing, mat3_apply(axes, facets->items[i].corners[corner]));
    return raster_around(axes, framing, size, size);
}

Image render_image(const Stage *stage, const View *view, Framing framing, int max_width,
                   int max_height) {
    SCOPED(pointer_free) Facets facets = {0};
    for (size_t run = 0; run < stage->count; run++) facets_add(&facets, stage, run, view);

    Canvas canvas = {.eye = raster_around(axes_towards(view->azimuth, view->elevation), framing,
                                          SAMPLES * max_width, SAMPLES * max_height),
                     .light = raster_for_light(&facets, view, SHADOW_SIZE * max_width / MAX_WIDTH)};
    canvas.colours =
        allocated(calloc((size_t)canvas.eye.width, sizeof(float[3]) * (size_t)canvas.eye.height));
    draw(&canvas, &facets);
    Image image = {canvas.eye.width / SAMPLES, canvas.eye.height / SAMPLES, NULL};
    image.pixels = allocated(calloc((size_t)image.width, 3 * (size_t)image.height));
    average_samples(image.pixels, &canvas);

    free(canvas.colours);
    free(canvas.eye.depth);
    free(canvas.light.depth);
    return image;
}

ppn_status render_png(double *aspect, const char *path, const Stage *stage, const View *view,
                      Framing framing, ppn_error *error) {
    const Image drawn = render_image(stage, view, framing, MAX_WIDTH, MAX_HEIGHT);
    *aspect = (double)drawn.width / drawn.height;
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)drawn.width,
                       .height = (png_uint_32)drawn.height,
                       .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    SCOPED(pointer_free) png_byte *pixels = drawn.pixels, *file = allocated(malloc(size));
    if (png_image_write_to_memory(&image, file, &size, 0, pixels, 0, NULL))
        return file_write(path, file, size, error);
    return FAIL(error, PPN_FAILED, "%s: %s", path, image.message);
}
