// The slip is the way of the touching points from their origins, so that what turns together does
// not slip. Without origins it is the paper's: a rotation counts by the velocity that it ends with,
// and not by the chord that it covers, so it carries the tip of an arm r by θ × r.
#include "solvers/contact/potentials/friction.h"
#include "solvers/contact/potentials/jacobian_wide.h"

typedef struct Friction {
    Lanes lanes;
    Jacobian gap;
    Wide3 normal, slip;
    Wide limit, stiffness, length; // of the slip
    WideMask sticking;
    int sweeping; // how many rotations count by their velocity
} Friction;

WIDE_INLINE Wide3 way_from_origins(const Lanes *lanes, const CollisionContext *context) {
    Wide3 way = {0};
    UNROLL for (int i = 0; i < 4; i++) {
        const Vec3 *ends[LANES], *origins[LANES];
        UNROLL for (int lane = 0; lane < LANES; lane++) {
            ends[lane] = &context->positions[lanes->collisions[lane]->vertices[i]];
            origins[lane] = &context->origins[lanes->collisions[lane]->vertices[i]];
        }
        way = wide3_add_scaled(way, lanes->weights[i],
                               wide3_sub(wide3_gather(ends), wide3_gather(origins)));
    }
    return way;
}

WIDE_INLINE void load_friction(Friction *f, const Term *term, Batch batch, int first) {
    const CollisionContext *const context = term->context;
    Lanes *const lanes = &f->lanes;
    load_collisions(lanes, term, batch, first);
    for (int lane = 0; lane < LANES; lane++)
        f->limit[lane] = friction_limit(context, lanes->collisions[lane]);
    load_points(lanes, term, batch.x);
    jacobian_init(&f->gap, lanes, lanes->weights);
    f->sweeping = context->origins ? 0 : lanes->rotating;
    Wide3 travel = context->origins ? way_from_origins(lanes, context) : f->gap.value;
    for (int r = 0; r < f->sweeping; r++) {
        // Turning the arm by −θ takes the chord away.
        const Rotation *const rotation = &lanes->rotations[r];
        const Wide3 across = wide3_cross(rotation->theta, f->gap.arms[r]);
        travel = wide3_add(travel, wide3_mix(1 - rotation->scale, across, 0.5 * rotation->scale,
                                             wide3_cross(rotation->theta, across)));
    }
    f->normal = wide3_scale(1 / wide_sqrt(wide3_dot(lanes->gap, lanes->gap)), lanes->gap);
    f->slip = wide3_add_scaled(travel, -wide3_dot(travel, f->normal), f->normal);
    f->length = wide_sqrt(wide3_dot(f->slip, f->slip));
    f->sticking = f->length < context->stick_slip;
    f->stiffness = f->limit / wide_max(f->length, wide(context->stick_slip));
}

WIDE_INLINE Wide energy(const Friction *f, double stick_slip) {
    return wide_select(f->sticking, 0.5 * f->stiffness * f->length * f->length,
                       f->limit * (f->length - stick_slip / 2));
}

// The gradient of force · travel. For a rotation that sweeps, that is (force × θ) · r.
static void travel_gradient(Mode *restrict mode, const Friction *f, Wide3 force) {
    const Lanes *const lanes = &f->lanes;
    if (f->sweeping == 0) {
        jacobian_gradient(mode, lanes, &f->gap, force);
        return;
    }
    for (int a = 0; a < lanes->moving; a++) mode->at[a] = wide3_scale(f->gap.shares[a], force);
    for (int r = 0; r < lanes->rotating; r++) {
        const Rotation *const rotation = &lanes->rotations[r];
        mode->at[lanes->moving + r] = wide3_add(
            wide3_cross(f->gap.arms[r], force),
            rotation_gradient(rotation, f->gap.arms[r], wide3_cross(force, rotation->theta)));
    }
}

// block += the Hessian of (force × θ) · r, by the product rule.
WIDE_INLINE void add_sweep_hessian(Wide *block, const Rotation *rotation, Wide3 arm, Wide3 force) {
    add_rotation_hessian(block, rotation, arm, wide3_cross(force, rotation->theta));
    UNROLL for (int k = 0; k < 3; k++) {
        const Wide3 column = rotation_gradient(rotation, arm, wide3_cross(force, wide3_axis(k)));
        UNROLL for (int i = 0; i < 3; i++) {
            block[3 * i + k] += column.c[i];
            block[3 * k + i] += column.c[i];
        }
    }
}

// Friction resists across the slip and, while it sticks, along it.
WIDE_INLINE void hessian(Wide *out, const Friction *f) {
    const Lanes *const lanes = &f->lanes;
    const int nodes = lanes->moving + lanes->rotating;
    const Wide3 spare = wide3_cross(
        f->normal, wide3_select(wide_abs(f->normal.c[0]) < 0.5, wide3_axis(0), wide3_axis(1)));
    const Wide3 along = wide3_select(f->sticking, spare, f->slip);
    const Wide scale = f->stiffness / wide3_dot(along, along);
    Wide firmness;
    UNROLL for (int lane = 0; lane < LANES; lane++) firmness[lane] =
        lanes->collisions[lane]->firmness;
    const Wide scales[2] = {scale, wide_select(f->sticking, scale, firmness * scale)};
    Mode left[2], right[2];
    travel_gradient(&right[0], f, wide3_cross(f->normal, along));
    travel_gradient(&right[1], f, along);
    for (int m = 0; m < 2; m++)
        for (int a = 0; a < nodes; a++) left[m].at[a] = wide3_scale(scales[m], right[m].at[a]);
    sum_products(out, left, right, 2, nodes);
    for (int r = f->sweeping; r < lanes->rotating; r++)
        add_rotation_hessian(rotation_block(out, lanes, r), &lanes->rotations[r], f->gap.arms[r],
                             wide3_scale(f->stiffness, f->slip));
    for (int r = 0; r < f->sweeping; r++)
        add_sweep_hessian(rotation_block(out, lanes, r), &lanes->rotations[r], f->gap.arms[r],
                          wide3_scale(f->stiffness, f->slip));
}

WIDE_INLINE void gradient(Wide *out, const Friction *f, int nodes) {
    Mode mode;
    travel_gradient(&mode, f, wide3_scale(f->stiffness, f->slip));
    for (int a = 0; a < nodes; a++) wide3_put(out + 3 * a, mode.at[a]);
}

static void evaluate(double *out, const Term *term, Batch batch, Order order) {
    const CollisionContext *const context = term->context;
    for (int first = 0; first < batch.count; first += LANES) {
        Friction friction;
        Wide values[MAX_COLLISION_PACKED];
        load_friction(&friction, term, batch, first);
        if (order == ORDER_ENERGY)
            values[0] = energy(&friction, context->stick_slip);
        else if (order == ORDER_GRADIENT)
            gradient(values, &friction, term->shape.nodes);
        else
            hessian(values, &friction);
        batch_store(out, values, first, order, term->shape.nodes);
    }
}

const Kernel KERNEL(friction_kernel) = {.evaluate = evaluate};
