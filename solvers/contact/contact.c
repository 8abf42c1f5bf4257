#include "solvers/contact/contact.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/contact/potentials/barrier.h"
#include "solvers/contact/potentials/friction.h"

enum { HALVINGS_BEFORE_STIFFENING = 8, MAX_HALVINGS = 40 };

// A pair that the continuous filter has to hold apart at this share of d̂ has beaten the barrier.
#define COLLAPSED_DISTANCE 1e-4

// Of its reach. It is about what eight halvings leave of a Newton step.
#define BEATEN_SHARE 3e-3

// Of d̂. Nearer than this, round-off might deceive the continuous filter.
#define DOUBTFUL_DISTANCE 1e-6

// Of the nearest pair's distance, in one step. Newton's method is slow to climb out of a pole.
#define KEPT_SHARE 0.05

static void append_terms(Contact *contact, CollisionUse use) {
    const CollisionSet *const set = use == FOR_BARRIER ? &contact->barriers : &contact->frictions;
    const ppn_simd simd = contact->candidates.simd;
    Problem *const problem = contact->problem;
    for (int shape = 0; shape < COLLISION_SHAPES; shape++) {
        if (set->shapes[shape].collisions.count == 0) continue;
        problem->terms[problem->term_count++] = (Term){
            .kernel = use == FOR_BARRIER ? PICK_KERNEL(simd, barrier_kernel)
                                         : PICK_KERNEL(simd, friction_kernel),
            .shape = collision_shape(shape),
            .convex = use == FOR_FRICTION && collision_shape_rotations(shape) == 0,
            .count = (int32_t)set->shapes[shape].collisions.count,
            .nodes = set->shapes[shape].nodes.items,
            .data = set->shapes[shape].collisions.items,
            .context = &contact->context,
        };
    }
}

static ppn_status find_collisions(Contact *contact, CollisionUse use) {
    TRY(narrow_collisions(use == FOR_BARRIER ? &contact->barriers : &contact->frictions, use,
                          &contact->candidates,
                          contact->features.corners.count > 0 ? &contact->features : NULL));
    contact->problem->term_count = contact->problem->fixed_count;
    append_terms(contact, FOR_FRICTION);
    append_terms(contact, FOR_BARRIER);
    return PPN_OK;
}

// Places the surface at x. False if the candidates do not cover it.
static bool place(Contact *contact, const Vec3 *x) {
    const IndexArray *const vertices = &contact->candidates.free_vertices;
#pragma omp parallel for schedule(static) num_threads(contact->candidates.threads)
    for (size_t i = 0; i < vertices->count; i++)
        contact->positions.items[vertices->items[i]] =
            vertex_place(&contact->surface.vertices.items[vertices->items[i]], x);
    return candidates_move(&contact->candidates, contact->positions.items);
}

ppn_status contact_move(Contact *contact, const Vec3 *x) {
    if (!place(contact, x)) TRY(candidates_search(&contact->candidates));
    return find_collisions(contact, FOR_BARRIER);
}

// Friction cannot be negative. So the terms that push a point share what all of its terms add up
// to.
static void net_friction(Contact *contact) {
    double *const pushes = contact->pushes.items; // of those that push, and of those that pull
    memset(pushes, 0, sizeof *pushes * contact->pushes.count);
    const Collision *collision;
    for (CollisionWalk walk = {0}; (collision = collision_next(&walk, &contact->frictions));)
        if (collision->split == 1)
            pushes[2 * collision->vertices[0] + (collision->multiplier < 0)] +=
                fabs(collision_force(&contact->context, collision));
    for (int shape = 0; shape < COLLISION_SHAPES; shape++)
        for (size_t i = 0; i < contact->frictions.shapes[shape].collisions.count; i++) {
            Collision *const own = &contact->frictions.shapes[shape].collisions.items[i];
            const double *const sums = pushes + 2 * own->vertices[0];
            if (own->split == 1 && sums[1] > 0)
                own->multiplier =
                    greater(own->multiplier, 0) * (1 - sums[1] / greater(sums[0], sums[1]));
        }
}

ppn_status contact_lag_friction(Contact *contact) {
    TRY(find_collisions(contact, contact->context.origins ? FOR_RELIEVED_FRICTION : FOR_FRICTION));
    if (contact->pushes.count > 0) net_friction(contact);
    return PPN_OK;
}

static bool has_pole(const Contact *contact) {
    return contact->context.barrier == PPN_BARRIER_INVERSE;
}

// The least distance over reach, and 1 without collisions.
static double nearest_share(const Contact *contact) {
    double squared = 1;
    const Collision *collision;
    for (CollisionWalk walk = {0}; (collision = collision_next(&walk, &contact->barriers));)
        squared =
            lesser(squared, vec3_squared(collision->gap) / (collision->reach * collision->reach));
    return sqrt(squared);
}

// A pair that starts so near is no sign, or stiffening would never end.
void contact_judge_by_distance(Contact *contact) {
    contact->beaten_share = lesser(BEATEN_SHARE, nearest_share(contact) / 16);
}

static ppn_status begin_search(double *max_length, void *context, const Vec3 *x, const Vec3 *step) {
    Contact *const contact = context;
    contact->first_share =
        has_pole(contact) || contact->beaten_share > 0 ? nearest_share(contact) : 1;
    memcpy(contact->before.items, contact->positions.items, sizeof(Vec3) * contact->before.count);
    if (!contact->continuous) return PPN_OK;
    Impact impact;
    TRY(ccd_bound(&impact, &contact->ccd, &contact->candidates, x, step));
    const double least = contact->beaten_share > 0
                             ? lesser(contact->beaten_share, COLLAPSED_DISTANCE)
                             : COLLAPSED_DISTANCE;
    const bool collapsed =
        !has_pole(contact) && impact.distance < least * contact->context.distance;
    *max_length = collapsed ? 0 : impact.length;
    return PPN_OK;
}

// Halving helps a pair that the barrier has not seen yet. Any other needs a stiffer barrier,
// unless that has a pole.
static ppn_status refuse(Admission *admission, Contact *contact, int refusals) {
    const bool beaten = contact->beaten_share > 0 ? contact->first_share < contact->beaten_share
                                                  : refusals >= HALVINGS_BEFORE_STIFFENING;
    const EdgeAndTriangle *too_soft = NULL;
    if (beaten && !has_pole(contact))
        TRY(narrow_intersection(&too_soft, &contact->candidates, contact->before.items));
    *admission = too_soft || refusals >= MAX_HALVINGS ? TRIAL_BLOCKED : TRIAL_HALVE;
    return PPN_OK;
}

static ppn_status move_unless_crossed(const EdgeAndTriangle **crossed, Contact *contact,
                                      const Vec3 *trial, int refusals) {
    Candidates *const candidates = &contact->candidates;
    if (contact->continuous) { // it has bounded the step
        TRY(contact_move(contact, trial));
        return contact->barriers.min_distance < DOUBTFUL_DISTANCE * contact->context.distance
                   ? narrow_intersection(crossed, candidates, NULL)
                   : PPN_OK;
    }
    const bool covered = place(contact, trial);
    // The old meetings often refute a long step, which spares a search.
    TRY(narrow_intersection(crossed, candidates, NULL));
    if (!covered && (!*crossed || refusals >= HALVINGS_BEFORE_STIFFENING)) {
        TRY(candidates_search(candidates));
        TRY(narrow_intersection(crossed, candidates, NULL));
    }
    return *crossed ? PPN_OK : find_collisions(contact, FOR_BARRIER);
}

static ppn_status judge(Admission *admission, void *context, const Vec3 *trial, int refusals) {
    Contact *const contact = context;
    const EdgeAndTriangle *crossed = NULL;
    TRY(move_unless_crossed(&crossed, contact, trial, refusals));
    *admission = TRIAL_ADMITTED;
    return crossed || contact->barriers.min_distance == 0 ||
                   (has_pole(contact) && nearest_share(contact) < KEPT_SHARE * contact->first_share)
               ? refuse(admission, contact, refusals)
               : PPN_OK;
}

static ppn_status focus(void *context, const bool *nodes) {
    return candidates_focus(&((Contact *)context)->candidates, nodes);
}

ppn_status contact_init(Contact *contact, Problem *problem, const ppn_world *world,
                        const ppn_solver_options *options) {
    TRY(surface_set_rules(&contact->surface, world->rules, world->rule_count));
    TRY(ARRAY_RESIZE(&contact->positions, contact->surface.vertices.count));
    TRY(ARRAY_RESIZE(&contact->before, contact->surface.vertices.count));
    if (world->model == PPN_MODEL_ACCURATE) {
        TRY(features_init(&contact->features, &contact->surface, world->contact_distance));
        TRY(ARRAY_RESIZE(&contact->pushes, 2 * contact->surface.vertices.count));
    }
    contact->context = (CollisionContext){
        .surface = &contact->surface,
        .positions = contact->positions.items,
        .barrier = world->barrier,
        .stiffness = world->contact_stiffness,
        .distance = world->contact_distance,
        .stick_slip = world->stick_speed * world->dt,
    };
    contact->continuous = world->step_filter == PPN_STEP_FILTER_CCD;
    contact->problem = problem;
    problem->step_filter = (StepFilter){contact, begin_search, judge, focus};
    return candidates_init(&contact->candidates, &contact->surface, world->contact_distance,
                           options->threads, options->simd);
}

void contact_free(Contact *contact) {
    surface_free(&contact->surface);
    features_free(&contact->features);
    free(contact->pushes.items);
    free(contact->positions.items);
    free(contact->before.items);
    candidates_free(&contact->candidates);
    ccd_free(&contact->ccd);
    collision_set_free(&contact->barriers);
    collision_set_free(&contact->frictions);
}

ppn_status contact_find_touch(Overlap *touch, Contact *contact, double tolerance) {
    const Vec3 *const positions = contact->positions.items;
    const Collision *collision;
    for (CollisionWalk walk = {0}; (collision = collision_next(&walk, &contact->barriers));) {
        if (vec3_norm(collision->gap) > tolerance) continue;
        *touch = (Overlap){.place = collision_place(collision, positions)};
        collision_bodies(touch->bodies, &contact->surface, collision);
        return PPN_OK;
    }
    const EdgeAndTriangle *pair = NULL;
    TRY(narrow_intersection(&pair, &contact->candidates, NULL));
    *touch = pair ? overlap_at_crossing(pair->vertices, &contact->surface, positions)
                  : (Overlap){.bodies = {-1, -1}};
    return PPN_OK;
}
