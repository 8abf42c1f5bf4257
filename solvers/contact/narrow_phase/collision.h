// A pair within the contact distance, as an element over the nodes that move its points.
#ifndef PPN_NARROW_PHASE_COLLISION_H
#define PPN_NARROW_PHASE_COLLISION_H

#include "solvers/contact/broad_phase/candidates.h"
#include "solvers/system/problem.h"

enum { MAX_COLLISION_NODES = 5, COLLISION_SHAPES = 11 };

typedef struct Collision {
    int32_t vertices[4];
    uint8_t count; // of vertices: those of the closest features, or all four under the mollifier
    uint8_t split; // how many are on the first side
    uint8_t shape; // below COLLISION_SHAPES
    uint32_t followers; // which vertices each node moves; see follower_bit
    double weights[4];
    Vec3 gap;          // Σ weights · positions, when it was found
    double reach;      // its d̂
    double multiplier; // on its barrier; negative where it takes back what others repeat
    union {
        double parallel;    // of the barrier: the mollifier's ε, or 0 where it is 1
        struct {            // of friction
            float relief;   // the share of the normal force that the mollifier takes
            float firmness; // the Hessian along a slip, over that across it; 0 is exact
        };
    };
} Collision;

static inline int follower_bit(int node, int vertex) {
    return 4 * node + vertex;
}

// What the kernels of barrier and friction read.
typedef struct CollisionContext {
    const Surface *surface;
    const Vec3 *positions;
    ppn_barrier barrier;
    double stiffness;
    double distance;     // d̂
    double stick_slip;   // the slip below which friction is a spring
    const Vec3 *origins; // where each vertex would end without velocity; NULL for the paper's slip
} CollisionContext;

// The distance at which the barrier starts for this pair, which is at most the world's.
double pair_reach(const Surface *surface, const Pair *pair, double contact_distance);
// `points` are the pair's positions. Only the barrier keeps the mollifier.
void collision_make(Collision *out, const Surface *surface, const Pair *pair,
                    const Closest *closest, const Vec3 points[4], double reach, bool mollify);
// The mollifier's value for a pair at these points, and for a collision of the barrier.
double pair_mollifier(const Surface *surface, const Pair *pair, const Vec3 points[4]);
double collision_mollifier(const Collision *collision, const Vec3 *positions);
// Lists its nodes and sets its followers. Those that translate come first, then the rotations.
void collision_link(int32_t *nodes, Collision *collision, const Surface *surface);
Shape collision_shape(int shape);
int collision_shape_rotations(int shape); // how many of its nodes are rotations

// Halfway between the closest points.
Vec3 collision_place(const Collision *collision, const Vec3 *positions);

static inline void collision_bodies(int32_t bodies[2], const Surface *surface,
                                    const Collision *collision) {
    bodies[0] = surface->vertices.items[collision->vertices[0]].body;
    bodies[1] = surface->vertices.items[collision->vertices[collision->split]].body;
}

static inline double collision_friction(const Surface *surface, const int32_t *vertices,
                                        int split) {
    return surface_friction(surface, surface->vertices.items[vertices[0]].body,
                            surface->vertices.items[vertices[split]].body);
}

#endif
