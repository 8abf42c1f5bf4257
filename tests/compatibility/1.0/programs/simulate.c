// A program of release 1.0 that passes every struct of its header through the library. Each output
// has a guard behind it, and each array has two entries, so a struct that grew would show.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <ppn.h>

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) exit(printf("failed: %s\n", #condition));                                \
    } while (0)

enum { GUARD_BYTES = 4096, GUARD = 0x5a };

// Memory for one struct, followed by bytes that the library must neither change nor rely on.
static void *guarded(size_t size) {
    void *const memory = malloc(size + GUARD_BYTES);
    REQUIRE(memory);
    return memset(memory, GUARD, size + GUARD_BYTES);
}

static void release(void *memory, size_t size) {
    for (size_t i = size; i < size + GUARD_BYTES; i++) REQUIRE(((char *)memory)[i] == GUARD);
    free(memory);
}

static void spin(ppn_pose *pose, double time, void *context) {
    const double angle = *(const double *)context * time;
    pose->rotation[0] = pose->rotation[4] = cos(angle);
    pose->rotation[3] = sin(angle);
    pose->rotation[1] = -sin(angle);
}

static bool count_iteration(void *context, const ppn_iteration_record *record) {
    *(int64_t *)context += record->step_length > 0;
    return true;
}

// A strategy that hands the decision to a built-in one.
static void delegate(void *state, ppn_iteration *iteration) {
    REQUIRE(iteration->options->alpha == 0.9);
    ppn_strategy_find("ppn")->after_failure(state, iteration);
}

static void simulate(const char *label, const ppn_strategy *strategy, ppn_linear linear) {
    static const double post[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1},
                        stone[] = {5, 0, 0, 6, 0, 0, 5, 1, 0, 5, 0, 1};
    static const int32_t cells[] = {0, 1, 2, 3, 1, 2, 3, 4}, foot[] = {0, 1}, head[] = {3, 4};
    double speed = 50;

    ppn_body *const bodies = guarded(2 * sizeof *bodies);
    bodies[0] = bodies[1] = ppn_body_default();
    bodies[0].mesh = (ppn_mesh){5, 2, 0, post, cells, NULL};
    bodies[0].young = 1e8;
    bodies[1].mesh = (ppn_mesh){4, 1, 0, stone, cells, NULL};
    bodies[1].kind = PPN_BODY_RIGID;
    bodies[1].group = 1;
    bodies[1].velocity[0] = 2;

    ppn_pin *const pins = guarded(2 * sizeof *pins);
    pins[0] = pins[1] = ppn_pin_default();
    pins[0].vertex_count = pins[1].vertex_count = 2;
    pins[0].stiffness = pins[1].stiffness = 1e9;
    pins[0].vertices = foot;
    pins[1].vertices = head;
    pins[1].motion = (ppn_motion){spin, &speed};

    ppn_contact_rule *const rules = guarded(2 * sizeof *rules);
    rules[0] = (ppn_contact_rule){{0, 1}, 0.5, false};
    rules[1] = (ppn_contact_rule){{0, 0}, 0, true};

    ppn_world *const world = guarded(sizeof *world);
    *world = ppn_world_default();
    world->step_filter = PPN_STEP_FILTER_INTERSECTION;
    world->bodies = bodies;
    world->pins = pins;
    world->rules = rules;
    world->body_count = world->pin_count = world->rule_count = 2;

    ppn_solver_options *const options = guarded(sizeof *options);
    *options = ppn_solver_options_default();
    options->strategy = strategy;
    options->linear = linear;
    options->alpha = 0.9;
    options->countdown = 2;
    options->threads = 1;
    options->simd = PPN_SIMD_BASELINE;
    REQUIRE(ppn_solver_options_check(options, NULL) == PPN_OK);

    int64_t seen = 0;
    ppn_observer *const observer = guarded(sizeof *observer);
    *observer = (ppn_observer){&seen, count_iteration, NULL};
    ppn_result *const result = guarded(sizeof *result);
    ppn_counts *const total = guarded(sizeof *total);
    *total = (ppn_counts){0};
    ppn_sim *sim;
    REQUIRE(ppn_sim_create(&sim, world, options, NULL) == PPN_OK);
    for (int step = 0; step < 6; step++) {
        REQUIRE(ppn_sim_step(result, sim, observer, NULL) == PPN_OK);
        REQUIRE(result->stop == PPN_CONVERGED);
        ppn_counts_add(total, &result->counts);
    }
    REQUIRE(seen == total->newton_iterations && total->phase_seconds[PPN_PHASE_VALIDATE] > 0);

    ppn_sim_state *const state = guarded(sizeof *state);
    *state = ppn_sim_measure(sim);
    double positions[12];
    ppn_sim_vertices(positions, NULL, sim, 1);
    printf("%s: iterations %d failed %d projected %d dofs %d energy %.3g stiffness %g x %.3f\n",
           label, (int)seen, (int)total->failed_solves, (int)total->projected_hessians,
           (int)state->dofs, state->elastic_energy, state->contact_stiffness, positions[0]);
    ppn_sim_destroy(sim);

    release(bodies, 2 * sizeof *bodies);
    release(pins, 2 * sizeof *pins);
    release(rules, 2 * sizeof *rules);
    release(world, sizeof *world);
    release(options, sizeof *options);
    release(observer, sizeof *observer);
    release(result, sizeof *result);
    release(total, sizeof *total);
    release(state, sizeof *state);
}

int main(void) {
    simulate("pdn", ppn_strategy_find("pdn"), PPN_LINEAR_PCG);
    simulate("ppn", ppn_strategy_find("ppn"), PPN_LINEAR_LLT);
    ppn_strategy *const copy = guarded(sizeof *copy);
    *copy = *ppn_strategy_find("ppn");
    copy->after_failure = delegate;
    simulate("copy", copy, PPN_LINEAR_LLT);
    release(copy, sizeof *copy);
    return 0;
}
