// What whole runs show: the gain from a second thread, and the shares of serial work, of collision
// and of the checks for warnings.
#include <math.h>

#include "harness/bench/sampler.h"
#include "harness/bench/subject.h"
#include "harness/machine/machine.h"

static void add_collision_share(Bench *bench, const char *name, double target, const Subject *run) {
    const BenchRow row = {name,
                          "s",
                          run->counts.phase_seconds[PPN_PHASE_COLLIDE],
                          run->counts.seconds,
                          .bound = BOUND_UNDER,
                          target};
    bench_add(bench, row,
              "The collision phase of %s against the whole run; ppn:validate=false on one "
              "thread",
              run->label.text);
}

static ppn_status run_sampled(Samples *samples, Subject *run, const Recipe *recipe, Bench *bench,
                              ppn_error *error) {
    ppn_status status = subject_open(run, recipe, error);
    // Rare enough to cost the run nothing that shows.
    if (status == PPN_OK) status = sampler_start(bench->quick ? 250 : 4000, error);
    if (status == PPN_OK) {
        status = subject_simulate(run, bench, error);
        *samples = sampler_stop();
    }
    subject_close(run);
    return status;
}

ppn_status bench_press(Bench *bench, ppn_error *error) {
    Recipe recipe = recipe_for("press", "n", bench->quick ? 1 : 8, bench->quick ? 1.7 : 0);
    Subject one, two = {.counts.seconds = NAN};
    Samples samples = {0};
    TRY(run_sampled(&samples, &one, &recipe, bench, error));
    recipe.options.threads = 2;
    if (machine_threads(machine_cores()) >= 2) TRY(subject_run(&two, &recipe, bench, error));

    const double alone = one.counts.seconds, shared = two.counts.seconds;
    const BenchRow threads = bench_speedup("two threads", "s", shared, alone, 1.7);
    bench_add(bench, threads,
              "%s under ppn:validate=false on two threads against one; needs two cores",
              one.label.text);
    const BenchRow sampled = {"serial share sampled", "samples", samples.serial, samples.all,
                              .bound = BOUND_NONE};
    bench_add(bench, sampled,
              "The timer's samples of %s on one thread that fall outside every OpenMP region, "
              "against all; blind to waiting and to repeated work inside a region",
              one.label.text);
    const BenchRow estimated = {"serial share by Amdahl", "s", 2 * shared - alone, alone,
                                .bound = BOUND_NONE};
    bench_add(bench, estimated,
              "An estimate from the times on one and two threads, 2 T2 - T1 against T1; takes "
              "waiting, repeated work and shared bandwidth for serial");
    add_collision_share(bench, "collision in Press", 0.25, &one);
    return PPN_OK;
}

ppn_status bench_tumbler(Bench *bench, ppn_error *error) {
    const Recipe recipe =
        recipe_for("tumbler", "cubes", bench->quick ? 2 : 75, bench->quick ? 0.1 : 0.5);
    Subject run;
    TRY(subject_run(&run, &recipe, bench, error));
    add_collision_share(bench, "collision in the tumbler", 0.5, &run);
    return PPN_OK;
}

// Small scenes with few iterations a step, where the checks weigh most.
ppn_status bench_checks(Bench *bench, ppn_error *error) {
    const double duration = bench->quick ? 0.1 : 0;
    Recipe recipes[] = {recipe_for("bar", "n", 4, duration), recipe_for("block", "n", 3, duration),
                        recipe_for("press", "n", 2, duration),
                        recipe_for("cloth", "n", 14, duration),
                        recipe_for("tumbler", "cubes", 18, duration)};
    BenchRow worst = {"checks for warnings", "s", 0, 1, .bound = BOUND_UNDER, 0.03};
    Text shares = {""};
    for (size_t i = 0; i < COUNT_OF(recipes); i++) {
        Subject run;
        recipes[i].options.validate = true;
        TRY(subject_run(&run, &recipes[i], bench, error));
        const double solving = subject_waited(&run);
        const double checking = run.wall_seconds - solving;
        text_append(&shares, "%s%s %.2f%%", i ? ", " : "", run.label.text,
                    100 * checking / solving);
        if (checking / solving < worst.ours / worst.baseline) continue;
        worst.ours = checking;
        worst.baseline = solving;
    }
    bench_add(bench, worst,
              "The time of the steps that no phase holds, against that of all phases; ppn "
              "on one thread; the worst of %s",
              shares.text);
    return PPN_OK;
}
