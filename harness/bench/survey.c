// What each choice of a user costs against the plain one, on a small and a large mesh.
#include <inttypes.h>

#include "harness/bench/subject.h"
#include "harness/machine/machine.h"

// A scene at both sizes.
typedef struct Trial {
    const char *scene, *size_key;
    int32_t tiny, sizes[SIZE_COUNT]; // the first is for --quick
    double durations[SIZE_COUNT];
} Trial;

static Recipe recipe_of(const Trial *trial, Size size, const Bench *bench) {
    Recipe recipe =
        recipe_for(trial->scene, trial->size_key, bench->quick ? trial->tiny : trial->sizes[size],
                   bench->quick ? 0.04 : trial->durations[size]);
    recipe.options.validate = true;
    return recipe;
}

// ---- Step filters -------------------------------------------------------------------------------

ppn_status bench_collisions(Bench *bench, ppn_error *error) {
    static const Trial trials[] = {{"press", "n", 1, {3, 7}, {4, 2.8}},
                                   {"cloth", "n", 6, {17, 40}, {3, 1.6}},
                                   {"tumbler", "cubes", 2, {12, 100}, {0.8, 0.3}},
                                   {"drop", "copies", 1, {2, 4}, {0.22, 0.27}}};
    for (const Trial *trial = trials; trial < trials + COUNT_OF(trials); trial++)
        for (Size size = 0; size < SIZE_COUNT; size++) {
            Recipe recipes[ENTRANTS] = {recipe_of(trial, size, bench)};
            recipes[OURS].options.validate = false;
            recipes[BASELINE] = recipes[OURS];
            recipes[OURS].setting = "step_filter=ccd";
            recipes[BASELINE].setting = "step_filter=intersection";
            Subject pair[ENTRANTS];
            TRY(subject_run_pair(pair, recipes, bench, error));
            const Text name = bench_sized_name(text_of("ccd on %s", trial->scene).text, size);
            const BenchRow row = {name.text,
                                  "s",
                                  pair[OURS].counts.phase_seconds[PPN_PHASE_COLLIDE],
                                  pair[BASELINE].counts.phase_seconds[PPN_PHASE_COLLIDE],
                                  .bound = BOUND_AT_MOST,
                                  1.5};
            bench_add(bench, row,
                      "The collision phase of %s under ppn (%" PRId64 " iterations), against "
                      "step_filter=intersection (%" PRId64 "), in turns on one thread",
                      pair[OURS].label.text, pair[OURS].counts.newton_iterations,
                      pair[BASELINE].counts.newton_iterations);
        }
    return PPN_OK;
}

// ---- Energies and models ------------------------------------------------------------------------

static const Trial SOLID = {"bar", "n", 1, {3, 9}, {1.5, 0.3}},
                   LANDING = {"block", "n", 1, {3, 9}, {0.5, 0.2}},
                   SHEET = {"cloth", "n", 6, {17, 56}, {1.5, 0.3}};

// Choices change the number of iterations, and an element the unknowns. This leaves both out.
static double unit_cost(const Subject *run) {
    const int64_t solves = run->counts.newton_iterations + run->counts.substeps;
    return 1e9 * run->wall_seconds / (double)(solves * run->dofs);
}

ppn_status bench_variants(Bench *bench, ppn_error *error) {
    static const struct {
        const Trial *trial;
        const char *setting;
    } variants[] = {{&LANDING, "barrier=log"},          {&LANDING, "barrier=inverse"},
                    {&SOLID, "material=neo-hookean"},   {&SOLID, "material=corotational"},
                    {&SOLID, "material=stvk"},          {&SOLID, "element=quadratic"},
                    {&SHEET, "bending_model=dihedral"}, {&SHEET, "bending_model=shell"},
                    {&LANDING, "model=accurate"}};
    for (size_t i = 0; i < COUNT_OF(variants); i++)
        for (Size size = 0; size < SIZE_COUNT; size++) {
            Recipe recipes[ENTRANTS] = {recipe_of(variants[i].trial, size, bench)};
            recipes[BASELINE] = recipes[OURS];
            recipes[OURS].setting = variants[i].setting;
            Subject pair[ENTRANTS];
            TRY(subject_run_pair(pair, recipes, bench, error));
            const Text name = bench_sized_name(variants[i].setting, size);
            const BenchRow row = {name.text, "ns", unit_cost(&pair[OURS]),
                                  unit_cost(&pair[BASELINE]), .bound = BOUND_NONE};
            bench_add(bench, row,
                      "All the time of the steps of %s under ppn (%.3g s), for each unknown and "
                      "iteration, against the scene's own choice (%.3g s), in turns on one thread",
                      pair[OURS].label.text, pair[OURS].wall_seconds, pair[BASELINE].wall_seconds);
        }
    return PPN_OK;
}

// ---- Solvers and threads ------------------------------------------------------------------------

// The first is ours. The rivals follow the strategies.
static const char *solver_at(int32_t index) {
    static const char *const strategies[] = {"fast", "pn", "pdn", "shift"};
    if (index < (int32_t)COUNT_OF(strategies)) return strategies[index];
    const ppn_method *const rival = ppn_method_at(index - (int32_t)COUNT_OF(strategies) + 1);
    return rival ? rival->name : NULL;
}

// It has contact and friction, and is easy enough for every solver.
static const Trial ROLLING = {"sphere", "n", 2, {5, 14}, {0.5, 0.1}};

ppn_status bench_solvers(Bench *bench, ppn_error *error) {
    for (int32_t i = 0; solver_at(i); i++)
        for (Size size = 0; size < SIZE_COUNT; size++) {
            Recipe recipes[ENTRANTS] = {recipe_of(&ROLLING, size, bench)};
            recipes[BASELINE] = recipes[OURS];
            recipe_choose(&recipes[OURS], solver_at(i));
            Subject pair[ENTRANTS];
            TRY(subject_run_pair(pair, recipes, bench, error));
            const Text name = bench_sized_name(solver_at(i), size);
            const BenchRow row = {name.text, "s", subject_waited(&pair[OURS]),
                                  subject_waited(&pair[BASELINE]), .bound = BOUND_NONE};
            bench_add(bench, row,
                      "All of %s (%" PRId64 " iterations) against ppn (%" PRId64
                      "), with validation, in turns on one thread",
                      pair[OURS].label.text, pair[OURS].counts.newton_iterations,
                      pair[BASELINE].counts.newton_iterations);
        }
    return PPN_OK;
}

static ppn_status add_threads(Bench *bench, const char *solver, const Trial *trial,
                              ppn_error *error) {
    Recipe recipes[ENTRANTS] = {recipe_of(trial, SIZE_LARGE, bench)};
    recipe_choose(&recipes[OURS], solver);
    recipes[BASELINE] = recipes[OURS];
    recipes[OURS].options.threads = 2;
    Subject pair[ENTRANTS] = {{.counts.seconds = NAN}, {.counts.seconds = NAN}};
    if (machine_threads(machine_cores()) >= 2) TRY(subject_run_pair(pair, recipes, bench, error));
    const Text name = text_of("two threads: %s on %s", solver, trial->scene);
    bench_add(bench,
              bench_speedup(name.text, "s", subject_waited(&pair[OURS]),
                            subject_waited(&pair[BASELINE]), 1.7),
              "All of %s %s=%d, with validation and %" PRId64
              " local iterations, on two threads against one, in turns; needs two cores",
              trial->scene, trial->size_key, recipes[OURS].size,
              pair[OURS].counts.local_iterations);
    return PPN_OK;
}

ppn_status bench_threads(Bench *bench, ppn_error *error) {
    static const Trial trials[] = {{"press", "n", 1, {0, 11}, {0, 2.8}},
                                   {"cloth", "n", 6, {0, 80}, {0, 1.5}},
                                   {"uturn", "n", 1, {0, 6}, {0, 0.2}}};
    for (size_t i = 0; i < COUNT_OF(trials); i++)
        TRY(add_threads(bench, "fast", &trials[i], error));
    for (int32_t i = 1; ppn_method_at(i); i++)
        TRY(add_threads(bench, ppn_method_at(i)->name, &ROLLING, error));
    return PPN_OK;
}
