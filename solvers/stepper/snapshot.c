// A simulation's state as bytes. Users keep these, so a change of the layout needs a new
// STATE_VERSION and a reader for the old one.
//
// After the head come what tells the world from others, the physical state, the parts' memory and
// caches. The caches change nothing but rounding and time. Those of another CACHE_VERSION are left
// out, so a change to them only raises that. Then comes what the integrator and the error estimate
// remember, which version 1 lacks, and last what the method does.
#include "solvers/stepper/snapshot.h"

#include "solvers/base/error.h"
#include "solvers/linear/linear.h"

enum { STATE_VERSION = 4, CACHE_VERSION = 3 };

#define MAGIC "ppn sim"
#define SAME_PLACE 1e-9 // of a body's size; another machine's sines may round differently

typedef struct Head {
    char magic[8];
    uint64_t version;
    uint64_t checksum; // of all that follows the head
} Head;

// ---- The world ----------------------------------------------------------------------------------

static bool agrees(Codec *codec, double own, double tolerance) {
    double saved = own;
    CODEC(codec, saved);
    return fabs(saved - own) <= tolerance;
}

static bool body_agrees(Codec *codec, const Body *body) {
    const double tolerance = SAME_PLACE * box_size(body->rest_box);
    bool same = agrees(codec, body->kind, 0);
    same &= agrees(codec, body->mobility == MOBILITY_CONSTANT, 0);
    same &= agrees(codec, body->vertices.end - body->vertices.begin, 0);
    for (int axis = 0; axis < 3; axis++) {
        same &= agrees(codec, vec3_at(body->rest_box.low, axis), tolerance);
        same &= agrees(codec, vec3_at(body->rest_box.high, axis), tolerance);
    }
    return same;
}

static ppn_status code_world(Codec *codec, const ppn_sim *sim, ppn_error *error) {
    const char *other = NULL;
    if (!agrees(codec, sim->world.dt, 0)) other = "another dt";
    if (!agrees(codec, sim->world.contact, 0)) other = "another setting of contact";
    if (!agrees(codec, (double)sim->pins.count, 0)) other = "another number of pins";
    if (!agrees(codec, (double)sim->bodies.count, 0)) other = "another number of bodies";
    if (other) return FAIL(error, PPN_INVALID, "the state was saved with %s", other);
    for (const Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++)
        if (!body_agrees(codec, body))
            return FAIL(error, PPN_INVALID,
                        "the state was saved with another kind, mesh or place of '%.200s'",
                        body->name);
    return PPN_OK;
}

// ---- The physical state -------------------------------------------------------------------------

static void code_node(Codec *codec, ppn_sim *sim, int32_t node) {
    CODEC(codec, sim->x.items[node]);
    CODEC(codec, sim->rates.velocities.items[node]);
}

// A stiffness that the world states stays as it is stated.
static void code_penalty(Codec *codec, Penalty *penalty) {
    double stiffness = penalty->stiffness;
    CODEC(codec, stiffness);
    if (penalty->adapts) penalty->stiffness = stiffness;
}

// Version 1 followed a spin by its angular momentum, of which the share `lost` was gone.
static void code_drift(Codec *codec, Body *body, uint64_t version) {
    Drift *const drift = &body->drift;
    Vec3 unused = {0, 0, 0};
    double lost = 0;
    Vec3 *const vectors[] = {&drift->shift.error,
                             &drift->shift.rate,
                             &drift->rotation.error,
                             &drift->rotation.rate,
                             &unused,
                             &unused,
                             &drift->touch.support};
    double *const numbers[] = {&drift->shifting.inertial,
                               &drift->shifting.total,
                               &drift->rotating.inertial,
                               &drift->rotating.total,
                               &drift->travel,
                               &drift->coarse_drops,
                               &drift->largest_drop,
                               &drift->worst,
                               &unused.x,
                               &lost,
                               &unused.y,
                               &drift->touch.pressure,
                               &drift->touch.grip,
                               &drift->surplus};
    for (size_t i = 0; i < COUNT_OF(vectors); i++) CODEC(codec, *vectors[i]);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) CODEC(codec, *numbers[i]);
    CODEC(codec, drift->worst_step);
    CODEC(codec, body->loss.step);
    codec_flag(codec, &body->loss.landed);
    if (version > 1) return;
    body->loss.energy = lost * (2 - lost) * body->loss.peak;
}

// Vertices are in the order of the mesh, so the numbering of the nodes is free to change.
static void code_body(Codec *codec, ppn_sim *sim, Body *body, uint64_t version) {
    if (body->mobility == MOBILITY_DEFORMABLE)
        for (int32_t v = body->vertices.begin; v < body->vertices.end; v++)
            code_node(codec, sim, sim->vertex_nodes.items[v]);
    if (body->mobility == MOBILITY_RIGID) {
        code_node(codec, sim, body->nodes.begin);
        code_node(codec, sim, body->nodes.begin + 1);
        CODEC(codec, body->rotation);
        code_penalty(codec, &body->penalty);
    }
    code_drift(codec, body, version);
}

// Without what was found at rest, which the world itself gives.
static void code_findings(Codec *codec, Findings *findings, int64_t body_count) {
    for (int i = 0; i < 2; i++) codec_index(codec, &findings->passage.bodies[i], 0, body_count);
    CODEC(codec, findings->passage.depth);
    CODEC(codec, findings->passage_step);

    codec_index(codec, &findings->miss.body, 0, body_count);
    CODEC(codec, findings->miss.step);
    CODEC(codec, findings->miss.distance);
    CODEC(codec, findings->miss.excess);
    CODEC(codec, findings->miss.stiffness);

    codec_index(codec, &findings->inversion.body, 0, body_count);
    codec_index(codec, &findings->inversion.pierced, -1, body_count);
    CODEC(codec, findings->inversion.count);
    CODEC(codec, findings->inversion.step);
    CODEC(codec, findings->inversion.share);

    CODEC(codec, findings->iterations);
    CODEC(codec, findings->overruled);
}

static void code_contact(Codec *codec, Contact *contact, const ppn_world *world) {
    bool continuous = contact->continuous;
    codec_flag(codec, &continuous);
    if (world->step_filter == PPN_STEP_FILTER_AUTO) contact->continuous = continuous;
    CODEC(codec, contact->context.stiffness);
    contact->context.stiffness = greater(contact->context.stiffness, world->contact_stiffness);
}

static void code_physics(Codec *codec, ppn_sim *sim, uint64_t version) {
    CODEC(codec, sim->step);
    for (size_t b = 0; b < sim->bodies.count; b++)
        code_body(codec, sim, &sim->bodies.items[b], version);
    for (size_t p = 0; p < sim->pins.count; p++) code_penalty(codec, &sim->pins.items[p].penalty);
    if (sim->world.contact) code_contact(codec, &sim->contact, &sim->world);
    code_findings(codec, &sim->findings, (int64_t)sim->bodies.count);
    CODEC(codec, sim->minimizer.random);
}

static void code_loss(Codec *codec, Loss *loss) {
    CODEC(codec, loss->energy);
    CODEC(codec, loss->peak);
    CODEC(codec, loss->error);
}

static void code_rates(Codec *codec, ppn_sim *sim) {
    History *const history = &sim->history;
    CODEC(codec, history->length);
    CODEC(codec, history->wish);
    codec_index(codec, &history->restarts, 0, INT32_MAX);
    codec->broken |= !(history->wish > 0 && history->length >= 0);
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++) {
        for (int32_t i = 0; i < body->nodes.end - body->nodes.begin; i++) {
            const int32_t node = body->mobility == MOBILITY_RIGID
                                     ? body->nodes.begin + i
                                     : sim->vertex_nodes.items[body->vertices.begin + i];
            CODEC(codec, sim->rates.accelerations.items[node]);
            CODEC(codec, sim->rates.lags.items[node]);
        }
        CODEC(codec, body->turn);
        CODEC(codec, body->bouncing);
    }
}

// The paper's model has no use for the rates, which would double the state.
static void code_history(Codec *codec, ppn_sim *sim) {
    bool has_rates = sim_has_exact_turns(sim) || sim->world.stepping == PPN_STEPPING_ADAPTIVE;
    codec_flag(codec, &has_rates);
    if (has_rates) code_rates(codec, sim);
    for (Body *body = sim->bodies.items; body < sim->bodies.items + sim->bodies.count; body++) {
        CODEC(codec, body->load);
        codec_flag(codec, &body->pinned);
        code_loss(codec, &body->loss);
        CODEC(codec, body->creep);
    }
    codec_flag(codec, &sim->findings.touched);
    Haste *const haste = &sim->findings.haste;
    codec_index(codec, &haste->body, 0, (int64_t)sim->bodies.count);
    CODEC(codec, haste->step);
    CODEC(codec, haste->room);
    int32_t cause = (int32_t)haste->cause;
    codec_index(codec, &cause, 0, HASTE_CAUSES);
    haste->cause = (HasteCause)cause;
}

// ---- Caches -------------------------------------------------------------------------------------

// A mesh of the same size and place may still have another surface.
static ppn_status code_searches(Codec *codec, ppn_sim *sim) {
    Contact *const contact = &sim->contact;
    const size_t patches = contact->surface.patches.count;
    if (!agrees(codec, (double)patches, 0) ||
        !agrees(codec, (double)contact->surface.vertices.count, 0))
        return PPN_OK;
    TRY(candidates_code(codec, &contact->candidates));
    TRY(bvh_code(codec, &contact->ccd.sweeps.bvh, patches));
    return bvh_code(codec, &sim->tunnel_check.sweeps.bvh, patches);
}

static ppn_status code_caches(Codec *codec, ppn_sim *sim) {
    if (!agrees(codec, CACHE_VERSION, 0)) return PPN_OK;
    TRY(llt_code(codec, minimizer_validator(&sim->minimizer)->state,
                 &sim->minimizer.system.matrix));
    return sim->world.contact ? code_searches(codec, sim) : PPN_OK;
}

// Any other method than Newton's has a factorisation apart from the validation's.
static ppn_status code_own_factor(Codec *codec, Minimizer *minimizer) {
    const Instance *const linear = &minimizer->parts[PART_LINEAR_SOLVER];
    const bool factorises = !minimizer_is_newton(minimizer) && linear->part.table == &linear_llt;
    return agrees(codec, CACHE_VERSION, 0) && agrees(codec, factorises, 0) && factorises
               ? llt_code(codec, linear->state, &minimizer->system.matrix)
               : PPN_OK;
}

static ppn_status code_method(Codec *codec, Minimizer *minimizer) {
    TRY(instance_code(codec, &minimizer->parts[PART_METHOD]));
    Codec cache = codec_open_block(codec);
    TRY(code_own_factor(&cache, minimizer));
    codec_close_block(codec, &cache);
    return PPN_OK;
}

// ---- The whole ----------------------------------------------------------------------------------

static ppn_status code_state(Codec *codec, ppn_sim *sim, uint64_t version) {
    code_physics(codec, sim, version);
    for (PartKind kind = PART_LINEAR_SOLVER; kind <= PART_LINE_SEARCH; kind++)
        TRY(instance_code(codec, &sim->minimizer.parts[kind]));
    Codec caches = codec_open_block(codec);
    TRY(code_caches(&caches, sim));
    codec_close_block(codec, &caches);
    if (version >= 3) code_history(codec, sim);
    return version >= 4 ? code_method(codec, &sim->minimizer) : PPN_OK;
}

// Writing allocates nothing, and so cannot fail.
size_t ppn_sim_save(void *buffer, size_t capacity, ppn_sim *sim) {
    Head head = {MAGIC, STATE_VERSION, 0};
    Codec codec = codec_writer(buffer, capacity);
    CODEC(&codec, head);
    code_world(&codec, sim, NULL);
    code_state(&codec, sim, STATE_VERSION);
    if (codec.at > capacity) return codec.at;
    head.checksum = codec_checksum(codec.target + sizeof head, codec.at - sizeof head);
    memcpy(buffer, &head, sizeof head);
    return codec.at;
}

static ppn_status read_head(Head *head, Codec *codec, ppn_error *error) {
    CODEC(codec, *head);
    if (memcmp(head->magic, MAGIC, sizeof head->magic) != 0)
        return FAIL(error, PPN_INVALID, "this is not a state that ppn_sim_save wrote");
    if (head->version > STATE_VERSION)
        return FAIL(error, PPN_INVALID, "the state has version %llu, which needs a newer ppn",
                    (unsigned long long)head->version);
    if (head->checksum != codec_checksum(codec->source + codec->at, codec_room(codec)))
        return FAIL(error, PPN_INVALID, "the state is cut off or damaged");
    return PPN_OK;
}

ppn_status ppn_sim_restore(ppn_sim *sim, const void *state, size_t size, ppn_error *error) {
    Codec codec = codec_reader(state, size);
    Head head = {0};
    TRY(read_head(&head, &codec, error));
    TRY(code_world(&codec, sim, error));
    sim->minimizer.cause.message[0] = '\0';
    sim->history = (History){.wish = sim->world.dt, .restarts = 1};
    TRY(minimizer_explain(code_state(&codec, sim, head.version), &sim->minimizer, error));
    if (codec.broken) return FAIL(error, PPN_FAILED, "the state contradicts itself");
    return minimizer_explain(sim->world.contact ? sim_place_contact(sim) : PPN_OK, &sim->minimizer,
                             error);
}

// The parts' memory and the caches are left as they are: they decide no more than the rounding.
static void code_mark(Codec *codec, ppn_sim *sim) {
    code_physics(codec, sim, STATE_VERSION);
    code_history(codec, sim);
    CODEC(codec, sim->contact_count);
    CODEC(codec, sim->min_distance);
}

ppn_status snapshot_mark(ppn_sim *sim) {
    for (;;) {
        Codec codec = codec_writer(sim->mark.items, sim->mark.count);
        code_mark(&codec, sim);
        if (codec.at <= sim->mark.count) return PPN_OK;
        TRY(ARRAY_RESIZE(&sim->mark, codec.at));
    }
}

void snapshot_roll_back(ppn_sim *sim) {
    Codec codec = codec_reader(sim->mark.items, sim->mark.count);
    code_mark(&codec, sim);
}
