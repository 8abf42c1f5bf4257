// The coloured triangles that a picture is drawn from.
#ifndef PPN_RENDER_FACETS_H
#define PPN_RENDER_FACETS_H

#include "harness/study/render/framing.h"

typedef struct Facet {
    Vec3 corners[3], colour;
    double ceiling; // nothing of it is drawn above this height
    Look look;
    bool meshed; // its edges are drawn
} Facet;

typedef ARRAY(Facet) Facets;

void facets_add(Facets *facets, const Stage *stage, size_t run, const View *view);

#endif
