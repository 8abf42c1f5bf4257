// Where the bodies of a picture are, how each is to look, and what the picture must hold.
#ifndef PPN_RENDER_FRAMING_H
#define PPN_RENDER_FRAMING_H

#include "harness/run/probes/surface.h"
#include "harness/study/definition/view.h"

// The runs that one picture shows.
typedef ARRAY(Surfaces) Stage;

// In the order of drawing. Of a body that is cut away, the near facets are glass.
typedef enum Look { LOOK_SOLID, LOOK_FLOOR, LOOK_CUTAWAY, LOOK_GLASS, LOOK_HIDDEN } Look;

// What a picture must hold, in the camera's axes. Pictures with one framing have one scale.
typedef Bounds Framing;

void framing_include(Framing *framing, const Stage *stage, const View *view);

Mat3 axes_towards(double azimuth_degrees, double elevation_degrees);
Look look_of(const SurfaceBody *body, const View *view);
Vec3 placed(const Stage *stage, size_t run, size_t vertex, const View *view);
Bounds body_bounds(const Stage *stage, size_t run, size_t first_vertex, const SurfaceBody *body,
                   const View *view);
double framed_height(Bounds box, const SurfaceBody *body, Look look);

#endif
