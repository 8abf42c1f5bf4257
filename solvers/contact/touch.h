// A pair within the contact distance, as an element over the nodes that move its points.
#ifndef PPN_CONTACT_TOUCH_H
#define PPN_CONTACT_TOUCH_H

#include "solvers/contact/candidates.h"
#include "solvers/newton/problem.h"

enum { MAX_TOUCH_NODES = 5, TOUCH_SHAPES = 11 };

typedef struct Touch {
    int32_t vertices[4];
    uint8_t count; // of vertices: those of the closest features, or all four under the mollifier
    uint8_t split; // how many are on the first side
    uint8_t shape; // below TOUCH_SHAPES
    double weights[4];
    Vec3 gap;        // Σ weights · positions, when it was found
    double parallel; // the mollifier's ε, or 0 where it is 1
} Touch;

// What the kernels of barrier and friction read.
typedef struct TouchContext {
    const Surface *surface;
    const Vec3 *positions;
    ppn_barrier barrier;
    double stiffness;
    double distance;   // d̂
    double stick_slip; // the slip below which friction is a spring
} TouchContext;

// `points` are the pair's positions. Friction leaves the mollifier out.
Touch touch_make(const Surface *surface, Pair pair, const Closest *closest, const Vec3 points[4],
                 bool mollify);
// The nodes that translate come first, then the turns of rigid bodies.
void touch_nodes(int32_t *nodes, const Surface *surface, const Touch *touch);
Shape touch_shape(int shape);
bool touch_shape_turns(int shape);

#endif
