// Shaded pictures of surfaces: an orthographic z-buffer with one light and its shadows.
#ifndef PPN_RENDER_RENDER_H
#define PPN_RENDER_RENDER_H

#include "harness/run/probes/surface.h"
#include "harness/study/definition/view.h"

// The runs that one picture shows.
typedef ARRAY(Surfaces) Stage;

// What a picture must hold, in the camera's axes. Pictures with one framing have one scale.
typedef Bounds Framing;

Framing framing_empty(void);
void framing_include(Framing *framing, const Stage *stage, const View *view);

// Writes a PNG atomically, and gives its width over its height.
ppn_status render_png(double *aspect, const char *path, const Stage *stage, const View *view,
                      Framing framing, ppn_error *error);

#endif
