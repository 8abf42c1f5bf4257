// The surfaces of a world's bodies, and a file that holds them in one or more frames.
#ifndef PPN_PROBES_SURFACE_H
#define PPN_PROBES_SURFACE_H

#include <stdio.h>

#include "scenes/mesh/mesh.h"

// A body's vertices and triangles follow those of the body before it.
typedef struct SurfaceBody {
    char name[64];
    int32_t kind; // a ppn_body_kind
    int32_t vertex_count, triangle_count;
} SurfaceBody;

typedef struct Surfaces {
    ARRAY(SurfaceBody) bodies;
    Mesh mesh; // triangles
    double time;
} Surfaces;

void surfaces_free(Surfaces *surface);

// A file is its head, then its frames in single precision. Failures show in ferror.
void surfaces_write_head(FILE *stream, const Surfaces *surface);
void surfaces_write_frame(FILE *stream, const Surfaces *surface);

// Reads the head, and leaves `*stream` at the first frame. Close it whatever the status.
ppn_status surfaces_open(FILE **stream, Surfaces *surface, const char *path, ppn_error *error);
bool surfaces_read_frame(Surfaces *surface, FILE *stream); // false at the end
ppn_status surfaces_read_first(Surfaces *surface, const char *path, ppn_error *error);

#endif
