// What comes on top of the time steps: the set-up, the program's start, a run's files, frames, an
// animation and a comparison's report.
#include <inttypes.h>
#include <stdarg.h>

#include "harness/bench/subject.h"
#include "harness/io/process.h"

static ppn_status add_setup(Bench *bench, const char *setting, Size size, ppn_error *error) {
    Recipe recipe = recipe_for("block", "n", bench->quick ? 1 : size == SIZE_SMALL ? 4 : 30, 0);
    recipe.setting = setting;
    SCOPED(subject_close) Subject run = {0};
    const double start = clock_seconds();
    TRY(subject_open(&run, &recipe, error));
    const double seconds = clock_seconds() - start;
    TRY(subject_step(&run, bench, error));
    const Text name = bench_sized_name(text_of("set-up of %s", setting).text, size);
    const BenchRow row = {name.text, "ms", 1e3 * seconds, 1e3 * run.wall_seconds,
                          .bound = BOUND_NONE};
    bench_add(bench, row,
              "Building and checking %s, against its first time step, of free fall; ppn on one "
              "thread",
              run.label.text);
    return PPN_OK;
}

// Runs this program in the folder, with the words of the format.
__attribute__((format(printf, 4, 5))) static ppn_status
time_command(double *seconds, const char *folder, ppn_error *error, const char *format, ...) {
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    Path program;
    TRY(process_own_path(&program, error));
    SCOPED(strings_free) Strings words = {0};
    strings_add(&words, "%s", program.text);
    for (char *rest = line; rest;) strings_add(&words, "%s", strsep(&rest, " "));

    ProcessResult result;
    const double start = clock_seconds();
    TRY(process_run(&result, (const char *const *)words.items, folder, error));
    *seconds = clock_seconds() - start;
    return result.exit_status == 0
               ? PPN_OK
               : FAIL(error, PPN_FAILED, "'ppn %s' failed: %.900s", words.items[1], result.output);
}

static ppn_status add_runs(Bench *bench, const Recipe *recipe, Size size, const char *folder,
                           ppn_error *error) {
    static const char *const options[][2] = {{"ppn run", ""},
                                             {"ppn run --out", " --out=plain"},
                                             {"ppn run --frames", " --out=frames --frames"},
                                             {"ppn run --animate", " --out=gif --animate"}};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const Text name = bench_sized_name(options[i][0], size);
        BenchRow row = {name.text, "s", .bound = BOUND_NONE};
        Subject run;
        const double start = clock_seconds();
        TRY(subject_run(&run, recipe, bench, error));
        row.baseline = clock_seconds() - start;
        TRY(time_command(&row.ours, folder, error,
                         "run %s --set=n=%d --set=duration=%g --threads=1%s", recipe->scene,
                         recipe->size, recipe->duration, options[i][1]));
        bench_add(bench, row,
                  "That command on %s, against the same set-up and %" PRId64
                  " steps through the library; ppn on one thread",
                  run.label.text, run.counts.substeps);
    }
    return PPN_OK;
}

// The size of a report is the number of its runs.
static ppn_status add_report(Bench *bench, Size size, const char *folder, ppn_error *error) {
    const int seeds = bench->quick || size == SIZE_SMALL ? 1 : 100;
    const Text name = bench_sized_name("ppn report", size);
    BenchRow row = {name.text, "s", .bound = BOUND_NONE};
    TRY(time_command(&row.baseline, folder, error,
                     "compare block --set=n=1 --set=duration=0.3 --solver=pn --solver=ppn "
                     "--repeat=%d --out=race%d",
                     seeds, size));
    TRY(time_command(&row.ours, folder, error, "report race%d", size));
    bench_add(bench, row,
              "Drawing the figures and the page again, against the whole comparison that wrote "
              "them: %d runs of block n=1 duration=0.3",
              2 * seeds);
    return PPN_OK;
}

static ppn_status add_commands(Bench *bench, const char *folder, ppn_error *error) {
    for (Size size = 0; size < (bench->quick ? SIZE_LARGE : SIZE_COUNT); size++) {
        Recipe recipe = bench->quick         ? recipe_for("block", "n", 1, 0.02)
                        : size == SIZE_SMALL ? recipe_for("block", "n", 3, 1)
                                             : recipe_for("block", "n", 16, 0.2);
        recipe.options.validate = true;
        TRY(add_setup(bench, "model=paper", size, error));
        TRY(add_setup(bench, "model=accurate", size, error));
        TRY(add_runs(bench, &recipe, size, folder, error));
        TRY(add_report(bench, size, folder, error));
    }
    return PPN_OK;
}

ppn_status bench_commands(Bench *bench, ppn_error *error) {
    Path folder;
    TRY(folder_create_scratch(&folder, "bench", error));
    const ppn_status status = add_commands(bench, folder.text, error);
    path_remove(folder.text, NULL);
    return status;
}
