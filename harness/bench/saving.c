// What being ready for a checkpoint costs a run: taking its state after every step, and writing
// that at the default interval.
#include <unistd.h>

#include "harness/bench/subject.h"
#include "harness/io/archive.h"
#include "harness/run/settings.h"

typedef struct Saving {
    Text label;

    double solving, taking, writing; // seconds
} Saving;

static ppn_status measure(Saving *saving, Recipe recipe, ppn_error *error) {
    SCOPED(subject_close) Subject subject = {0};
    SCOPED(pointer_free) ARRAY(char) state = {0};
    recipe.options.validate = true;
    TRY(subject_open(&subject, &recipe, error));
    *saving = (Saving){.label = subject.label};
    for (int64_t step = 0; step < subject.setup.steps; step++) {
        ppn_result result;
        TRY(ppn_sim_step(&result, subject.sim, NULL, error));
        saving->solving += result.counts.seconds + result.counts.phase_seconds[PPN_PHASE_VALIDATE];
        RESIZE(&state, ppn_sim_save(NULL, 0, subject.sim));
        const double start = clock_seconds();
        ppn_sim_save(state.items, state.count, subject.sim);
        saving->taking += clock_seconds() - start;
    }

    const Path path = path_of(".ppn-bench-%ld.checkpoint", (long)getpid());
    const double start = clock_seconds();
    Section section = {"state", {state.items, state.count}};
    TRY(archive_write(&(Archive){&section, 1, 1}, path.text, error));
    saving->writing = clock_seconds() - start;
    return path_remove(path.text, error);
}

// Quick steps weigh most: a small mesh, and a large one before anything touches.
ppn_status bench_saving(Bench *bench, ppn_error *error) {
    const Recipe recipes[] = {recipe_for("block", "n", 3, bench->quick ? 0.1 : 0),
                              recipe_for("press", "n", 2, bench->quick ? 0.1 : 0),
                              recipe_for("press", "n", bench->quick ? 1 : 12, 0.1)};
    BenchRow worst = {"checkpoints", "s", 0, 1, .bound = BOUND_UNDER, 0.01};
    Text shares = {""};
    for (size_t i = 0; i < COUNT_OF(recipes); i++) {
        Saving run;
        TRY(measure(&run, recipes[i], error));
        const double cost = run.taking + run.writing * run.solving / RUN_CHECKPOINT_SECONDS;
        text_append(&shares, "%s%s %.3f%%", i ? ", " : "", run.label.text,
                    100 * cost / run.solving);
        if (cost / run.solving < worst.ours / worst.baseline) continue;
        worst.ours = cost;
        worst.baseline = run.solving;
    }
    bench_add(bench, worst,
              "Taking the state after each step and writing a checkpoint to the current "
              "folder every %d s, against all phases; ppn on one thread; the worst of %s",
              RUN_CHECKPOINT_SECONDS, shares.text);
    return PPN_OK;
}
