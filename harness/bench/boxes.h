// The scene for "ten times the elements": a row of soft boxes, each touching the next. More boxes
// multiply the surface and the contacts too, which a finer mesh would not.
#ifndef PPN_BENCH_BOXES_H
#define PPN_BENCH_BOXES_H

#include "harness/bench/subject.h"

enum { BOXES_FACTOR = 10, BOXES_MAX_GROWTH = 12 };

typedef enum Cost {
    COST_EVALUATE,
    COST_ASSEMBLE,
    COST_PROJECT,
    COST_COLLIDE,
    COST_CG,
    COST_COUNT
} Cost;

// Call subject_close even if this fails.
ppn_status boxes_open(Subject *boxes, bool large, const Bench *bench, ppn_error *error);
// Times each part of a Newton iteration, on the sheared boxes.
ppn_status boxes_iterate(double seconds[COST_COUNT], const Subject *boxes, ppn_error *error);

#endif
