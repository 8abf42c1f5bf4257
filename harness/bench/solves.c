// What the linear solve gains from single precision and from the two-level preconditioner, what
// validation gains by proving its verdict, and what `fast` gains over PPN.
#include <inttypes.h>

#include "harness/bench/subject.h"
#include "solvers/linalg/cholesky.h"
#include "solvers/linear/linear.h"

// At the paper's size, or tiny.
static Recipe recipe_of(const Bench *bench, const char *scene, int steps) {
    Recipe recipe = recipe_for(scene, NULL, 0, (bench->quick ? 1 : steps) / 30.0);
    recipe.scale = bench->quick ? SCALE_QUICK : SCALE_PAPER;
    return recipe;
}

static BenchRow speed_up(const char *name, const Subject pair[ENTRANTS], ppn_phase phase,
                         double target) {
    return bench_speedup(name, "s", pair[OURS].counts.phase_seconds[phase],
                         pair[BASELINE].counts.phase_seconds[phase], target);
}

static ppn_status add_precision(Bench *bench, ppn_error *error) {
    Recipe recipes[ENTRANTS] = {recipe_of(bench, "slingshot", 4)};
    recipes[BASELINE] = recipes[OURS];
    recipes[BASELINE].options.settings[0] = (ppn_setting){"precision", PCG_DOUBLE};
    Subject pair[ENTRANTS];
    TRY(subject_run_pair(pair, recipes, bench, error));
    bench_add(bench, speed_up("single precision", pair, PPN_PHASE_SOLVE, 1.5),
              "The linear solves of %s under ppn on one thread (%" PRId64
              " iterations), against precision=double (%" PRId64 ")",
              pair[OURS].label.text, pair[OURS].counts.cg_iterations,
              pair[BASELINE].counts.cg_iterations);
    return PPN_OK;
}

static ppn_status add_two_level(Bench *bench, const char *const names[2], Recipe recipe,
                                ppn_error *error) {
    Recipe recipes[ENTRANTS] = {recipe, recipe};
    recipes[OURS].options.preconditioner = &preconditioner_two_level;
    Subject pair[ENTRANTS];
    TRY(subject_run_pair(pair, recipes, bench, error));
    const BenchRow iterations =
        bench_speedup(names[0], "its", (double)pair[OURS].counts.cg_iterations,
                      (double)pair[BASELINE].counts.cg_iterations, 3);
    bench_add(bench, iterations,
              "The CG iterations of %s under ppn:preconditioner=two-level, against block Jacobi",
              pair[OURS].label.text);
    bench_add(bench, speed_up(names[1], pair, PPN_PHASE_SOLVE, 2),
              "The linear solves of those runs with all set-up, in turns on one thread");
    return PPN_OK;
}

static ppn_status add_validation(Bench *bench, ppn_error *error) {
    Recipe recipe = recipe_of(bench, "slingshot", 4);
    recipe.options.validate = true;
    recipe.options.preconditioner = &preconditioner_two_level;
    SCOPED(subject_close) Subject run = {0};
    TRY(subject_open(&run, &recipe, error));
    SCOPED(cholesky_free) Cholesky cholesky;
    cholesky_init(&cholesky, FACTOR_LLT);
    Minimizer *const minimizer = &run.sim->minimizer;
    double seconds = 0;
    // A time step leaves the system of its last validation behind, which Cholesky solves again.
    while (run.sim->step < run.setup.steps) {
        TRY(subject_step(&run, bench, error));
        bool solved = false;
        const double start = clock_seconds();
        const ppn_status status =
            cholesky_solve(&solved, minimizer->step.items, &cholesky, &minimizer->system.matrix,
                           minimizer->system.gradient.items);
        seconds += clock_seconds() - start;
        if (status != PPN_OK || !solved)
            return FAIL(error, PPN_FAILED, "CHOLMOD could not validate a step of %s",
                        run.label.text);
    }

    const BenchRow row = bench_speedup("validation by PCG", "s",
                                       run.counts.phase_seconds[PPN_PHASE_VALIDATE], seconds, 2);
    bench_add(bench, row,
              "The validations of %s on one thread, projection included, against CHOLMOD's "
              "solves of the same systems, without projection",
              run.label.text);
    return PPN_OK;
}

static ppn_status add_fast(Bench *bench, ppn_error *error) {
    Recipe recipes[ENTRANTS] = {recipe_of(bench, "slingshot", 15)};
    recipes[OURS].options.validate = true;
    recipes[BASELINE] = recipes[OURS];
    recipes[OURS].options.strategy = ppn_strategy_find("fast");
    Subject pair[ENTRANTS];
    TRY(subject_run_pair(pair, recipes, bench, error));
    const BenchRow row =
        bench_speedup("fast", "s", subject_waited(&pair[OURS]), subject_waited(&pair[BASELINE]), 2);
    bench_add(bench, row,
              "All of %s under fast against ppn, with validation, in turns on one thread",
              pair[OURS].label.text);
    return PPN_OK;
}

ppn_status bench_solves(Bench *bench, ppn_error *error) {
    TRY(add_precision(bench, error));
    TRY(add_two_level(
        bench, (const char *const[]){"two-level CG on slingshot", "two-level time on slingshot"},
        recipe_of(bench, "slingshot", 8), error));
    TRY(add_two_level(bench,
                      (const char *const[]){"two-level CG on U-turn", "two-level time on U-turn"},
                      recipe_of(bench, "uturn", 2), error));
    TRY(add_validation(bench, error));
    return add_fast(bench, error);
}
