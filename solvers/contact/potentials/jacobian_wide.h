// The chain rule from the points of collisions, one to a lane, to their nodes.
//
// Barrier and friction depend on the points only through a few sums Σ ci pi, such as the gap or an
// edge. The Jacobian L of such a sum is a multiple of I for a node that translates. A change of a
// rigid body's rotation θ moves an arm r by (J dθ) × r, with J = s (I + [θ]× / 2) and s of
// rotation.h.
#ifndef PPN_POTENTIALS_JACOBIAN_WIDE_H
#define PPN_POTENTIALS_JACOBIAN_WIDE_H

#include "solvers/contact/narrow_phase/collision.h"
#include "solvers/energy/batch_wide.h"

enum { MAX_COLLISION_PACKED = 9 * MAX_COLLISION_NODES * (MAX_COLLISION_NODES + 1) / 2 };

typedef struct Rotation {
    Wide3 theta;
    Wide scale;   // s
    Wide3 centre; // like the points, from the first of them
} Rotation;

typedef struct Lanes {
    const Collision *collisions[LANES];
    Wide weights[4], parallel;
    Wide3 gap;
    WideBits followers;

    int moving, rotating; // how many nodes of each kind
    Wide3 points[4];      // from the first, since a near origin loses fewer digits
    Rotation rotations[2];
} Lanes;

typedef struct Jacobian {
    Wide3 value; // the sum itself
    Wide shares[4];
    Wide3 arms[2];
} Jacobian;

// One vector for each node.
typedef struct Mode {
    Wide3 at[MAX_COLLISION_NODES];
} Mode;

// Takes LANES collisions from `first` on. Spare lanes repeat one.
WIDE_INLINE void load_collisions(Lanes *lanes, const Term *term, Batch batch, int first) {
    const double *records[LANES];
    UNROLL for (int lane = 0; lane < LANES; lane++) {
        lanes->collisions[lane] = (const Collision *)term->data +
                                  batch.elements[first + lane < batch.count ? first + lane : first];
        lanes->parallel[lane] = lanes->collisions[lane]->parallel;
        lanes->followers[lane] = lanes->collisions[lane]->followers;
        records[lane] = lanes->collisions[lane]->weights;
    }
    wide_load(lanes->weights, records, 4);
    const Vec3 *gaps[LANES];
    UNROLL for (int lane = 0; lane < LANES; lane++) gaps[lane] = &lanes->collisions[lane]->gap;
    lanes->gap = wide3_gather(gaps);
    lanes->rotating = collision_shape_rotations(lanes->collisions[0]->shape);
    lanes->moving = term->shape.nodes - lanes->rotating;
}

// Adds their points and rotations, which a Jacobian needs.
WIDE_INLINE void load_points(Lanes *lanes, const Term *term, const Vec3 *x) {
    const CollisionContext *const context = term->context;
    const Vec3 *sources[LANES];
    Wide3 points[4];
    UNROLL for (int i = 0; i < 4; i++) {
        UNROLL for (int lane = 0; lane < LANES; lane++) sources[lane] =
            &context->positions[lanes->collisions[lane]->vertices[i]];
        points[i] = wide3_gather(sources);
        lanes->points[i] = wide3_sub(points[i], points[0]);
    }
    for (int r = 0; r < lanes->rotating; r++) {
        Rotation *const rotation = &lanes->rotations[r];
        UNROLL for (int lane = 0; lane < LANES; lane++) {
            const int32_t element =
                (int32_t)(lanes->collisions[lane] - (const Collision *)term->data);
            sources[lane] = &x[term_nodes(term, element)[lanes->moving + r]];
        }
        rotation->theta = wide3_gather(sources);
        rotation->scale = 1 / (1 + 0.25 * wide3_dot(rotation->theta, rotation->theta));
        UNROLL for (int lane = 0; lane < LANES; lane++) sources[lane]--;
        rotation->centre = wide3_sub(wide3_gather(sources), points[0]);
    }
}

// A point's coefficient where it follows the node, and 0 elsewhere.
WIDE_INLINE Wide if_following(const Lanes *lanes, int node, int point, Wide coefficient) {
    const WideBits bit = (lanes->followers >> follower_bit(node, point)) & 1;
    return (Wide)((WideBits)coefficient & -bit);
}

// The coefficients sum to 0.
static inline void jacobian_init(Jacobian *restrict jacobian, const Lanes *lanes,
                                 const Wide coefficients[4]) {
    const Wide3 *const points = lanes->points;
    jacobian->value =
        wide3_add_scaled(wide3_mix(coefficients[1], points[1], coefficients[2], points[2]),
                         coefficients[3], points[3]);
    for (int a = 0; a < lanes->moving; a++) {
        jacobian->shares[a] = if_following(lanes, a, 0, coefficients[0]);
        UNROLL for (int i = 1; i < 4; i++) jacobian->shares[a] +=
            if_following(lanes, a, i, coefficients[i]);
    }
    for (int r = 0; r < lanes->rotating; r++) {
        Wide share = if_following(lanes, lanes->moving + r, 0, coefficients[0]);
        Wide3 arm = {0};
        UNROLL for (int i = 1; i < 4; i++) {
            const Wide coefficient = if_following(lanes, lanes->moving + r, i, coefficients[i]);
            share += coefficient;
            arm = wide3_add_scaled(arm, coefficient, points[i]);
        }
        jacobian->arms[r] = wide3_add_scaled(arm, -share, lanes->rotations[r].centre);
    }
}

// Jᵀ torque
WIDE_INLINE Wide3 pull_back(const Rotation *rotation, Wide3 torque) {
    return wide3_mix(rotation->scale, torque, -0.5 * rotation->scale,
                     wide3_cross(rotation->theta, torque));
}

// The gradient by θ of force · arm.
WIDE_INLINE Wide3 rotation_gradient(const Rotation *rotation, Wide3 arm, Wide3 force) {
    return pull_back(rotation, wide3_cross(arm, force));
}

// block += a bᵀ + b aᵀ
WIDE_INLINE void add_symmetric_outer(Wide *block, Wide3 a, Wide3 b) {
    UNROLL for (int k = 0; k < 9; k++) block[k] +=
        a.c[k / 3] * b.c[k % 3] + a.c[k % 3] * b.c[k / 3];
}

// block += its Hessian, by the product rule on Jᵀ (arm × force), with Jᵀ J = s I − s² θ θᵀ / 4.
static inline void add_rotation_hessian(Wide *block, const Rotation *rotation, Wide3 arm,
                                        Wide3 force) {
    const Wide s = rotation->scale, along = s * wide3_dot(arm, force);
    add_symmetric_outer(block, pull_back(rotation, arm),
                        wide3_scale(wide(0.5), pull_back(rotation, force)));
    add_symmetric_outer(block, rotation->theta,
                        wide3_mix(0.125 * s * along, rotation->theta, -0.25 * s,
                                  rotation_gradient(rotation, arm, force)));
    UNROLL for (int i = 0; i < 3; i++) block[4 * i] -= along;
}

// The diagonal block of a rotation in a packed Hessian.
WIDE_INLINE Wide *rotation_block(Wide *hessian, const Lanes *lanes, int rotation) {
    const int row = 3 * (lanes->moving + rotation);
    return hessian + packed_index(lanes->moving + lanes->rotating, row, row);
}

// mode = Lᵀ force
WIDE_INLINE void jacobian_gradient(Mode *restrict mode, const Lanes *lanes,
                                   const Jacobian *jacobian, Wide3 force) {
    for (int a = 0; a < lanes->moving; a++) mode->at[a] = wide3_scale(jacobian->shares[a], force);
    for (int r = 0; r < lanes->rotating; r++)
        mode->at[lanes->moving + r] =
            rotation_gradient(&lanes->rotations[r], jacobian->arms[r], force);
}

// hessian = Σ left[m] right[m]ᵀ, in the blocks that are stored. It sums in registers.
static inline void sum_products(Wide *restrict hessian, const Mode *left, const Mode *right,
                                int count, int nodes) {
    for (int a = 0; a < nodes; a++)
        for (int b = a; b < nodes; b++, hessian += 9) {
            Wide block[9] = {{0}};
            for (int m = 0; m < count; m++) {
                UNROLL for (int k = 0; k < 9; k++) block[k] +=
                    left[m].at[a].c[k / 3] * right[m].at[b].c[k % 3];
            }
            UNROLL for (int k = 0; k < 9; k++) hessian[k] = block[k];
        }
}

#endif
