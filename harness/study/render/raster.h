// An orthographic z-buffer.
#ifndef PPN_RENDER_RASTER_H
#define PPN_RENDER_RASTER_H

#include "harness/study/render/facets.h"

enum { SAMPLES = 2 }; // along each side of a pixel

// Samples on a grid, seen along −z of `axes`. A larger depth is nearer.
typedef struct Raster {
    Mat3 axes;
    double left, top, density; // samples a metre
    int width, height;
    float *depth;
} Raster;

// One sample of a facet.
typedef struct Fragment {
    size_t sample;
    Vec3 normal, point;
    double ink; // 1 on an edge of the mesh; less where the facets are too small to show them
} Fragment;

typedef void (*Paint)(void *canvas, const Facet *facet, Fragment fragment);

// Fits the framing and a margin into so many samples. The sides are multiples of SAMPLES.
Raster raster_around(Mat3 axes, Framing framing, int max_width, int max_height);

static inline Vec3 to_raster(const Raster *raster, Vec3 point) {
    const Vec3 seen = mat3_apply(raster->axes, point);
    return (Vec3){(seen.x - raster->left) * raster->density,
                  (raster->top - seen.y) * raster->density, seen.z};
}

// Calls `paint`, which may be NULL, where the facet is nearer than all that was drawn before.
void rasterise(const Raster *raster, const Facet *facet, Paint paint, void *canvas);

#endif
