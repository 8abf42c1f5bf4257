// ppn bench: the kernels' speed, the scaling and the memory, each against its target.
#include "harness/bench/bench.h"
#include "harness/commands/commands.h"
#include "harness/io/figure.h"
#include "harness/machine/machine.h"
#include "harness/output/output.h"

#define DEFAULT_FOLDER "results/local/bench"

enum {
    ASSUMED_CACHE_MIB = 32,
    MAX_DETECTED_CACHE_MIB = 64, // the larger row of boxes takes about 90 times the cache in memory
    MAX_CACHE_MIB = 1024,
};

static const struct {
    const char *name;
    BenchGroup *run;
} groups[] = {{"projection", bench_projection}, {"product", bench_product},
              {"ordering", bench_ordering},     {"solves", bench_solves},
              {"press", bench_press},           {"tumbler", bench_tumbler},
              {"checks", bench_checks},         {"saving", bench_saving},
              {"scaling", bench_scaling},       {"memory", bench_memory},
              {"collisions", bench_collisions}, {"variants", bench_variants},
              {"solvers", bench_solvers},       {"threads", bench_threads},
              {"meshes", bench_meshes},         {"commands", bench_commands}};

static ppn_status choose_cache(Bench *bench, const Arguments *arguments, ppn_error *error) {
    if (arguments_flag(arguments, "cache")) {
        bench->cache_source = "given";
        return arguments_integer(&bench->cache_mib, arguments, "cache", 1, MAX_CACHE_MIB, error);
    }
    bench->cache_mib = machine_cache_mib();
    bench->cache_source = "detected";
    if (bench->cache_mib == 0) {
        bench->cache_mib = ASSUMED_CACHE_MIB;
        bench->cache_source = "assumed";
    } else if (bench->cache_mib > MAX_DETECTED_CACHE_MIB) {
        fprintf(
            stderr,
            "note: sizes are capped to spare memory; to go beyond this cache, give --cache %d\n",
            bench->cache_mib);
        bench->cache_mib = MAX_DETECTED_CACHE_MIB;
        bench->cache_source = "capped";
    }
    return PPN_OK;
}

// A simulation that does not converge costs its own rows only.
static ppn_status forgive(ppn_status status, bool *failed, Bench *bench, const ppn_error *error) {
    progress_clear(&bench->progress);
    if (status == PPN_OK || !bench->unconverged) return status;
    fprintf(stderr, "ppn: %s\n", error->message);
    bench->unconverged = false;
    *failed = true;
    return PPN_OK;
}

// After each group, so that Ctrl-C keeps the finished ones.
static ppn_status keep_rows(const Bench *bench, Output *output, bool first, ppn_error *error) {
    TRY(bench_write(bench, path_of("%s/bench.csv", output->stage.text).text, error));
    return first ? output_rotate(output, PLACE_TOP, PLACE_STAGE, error)
                 : output_add(output, PLACE_TOP, error);
}

static ppn_status draw(Output *output, ppn_error *error) {
    const Path table = path_of("%s/bench.csv", output->folder);
    printf("Table, with each row's method: %s\n", table.text);
    TRY(figure_draw(path_of("%s/bench", output->stage.text).text, "bench", table.text, NULL, NULL,
                    error));
    TRY(output_add(output, PLACE_TOP, error));
    printf("Figure: %s/bench.{svg,pdf,png}\n", output->folder);
    return PPN_OK;
}

static ppn_status run_groups(bool *failed, Bench *bench, const Arguments *arguments,
                             ppn_error *error) {
    const Names wanted = arguments_operands(arguments);
    for (size_t i = 0; i < wanted.count; i++)
        TRY(names_lookup(NULL, NAMES_IN(groups, COUNT_OF(groups), name), "group",
                         names_at(wanted, i), error));
    SCOPED(output_release) Output output = {0};
    TRY(output_claim(&output, arguments_text(arguments, "out", DEFAULT_FOLDER), OUTPUT_BENCH, false,
                     error));
    TRY(output_expect_rotation(&output, error));
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        if (wanted.count > 0 && names_find(wanted, groups[i].name) < 0) continue;
        const bool first = bench->rows.count == 0;
        bench->progress = progress_start();
        progress_note(&bench->progress, "measuring: %s", groups[i].name);
        TRY(forgive(groups[i].run(bench, error), failed, bench, error));
        if (bench->rows.count > 0) TRY(keep_rows(bench, &output, first, error));
    }
    if (bench->rows.count == 0) return PPN_OK;
    bench_print(bench);
    return draw(&output, error);
}

static ppn_status bench_main(bool *failed, const Arguments *arguments, ppn_error *error) {
    Bench bench = {.quick = arguments_flag(arguments, "quick"), .progress = progress_start()};
    TRY(choose_cache(&bench, arguments, error));
    const char *peak_case = arguments_text(arguments, "peak-of", NULL);
    if (peak_case)
        return forgive(bench_print_peak(&bench, peak_case, error), failed, &bench, error);
    const ppn_status status = run_groups(failed, &bench, arguments, error);

    free(bench.rows.items);
    return status;
}

const Command bench_command = {
    .name = "bench",
    .operands = "[GROUP]...",
    .max_operands = SIZE_MAX,
    .summary = "Measure the kernels' speed, the scaling and the memory against their targets",
    .details =
        "Groups (all by default, which takes a quarter of an hour and wants a quiet machine):\n"
        "  projection  eigen=batched and eigen=analytic against LAPACK\n"
        "  product     the block product against CHOLMOD's and a STREAM triad\n"
        "  ordering    a Cholesky factorisation in nested dissection order against AMD's\n"
        "  solves      single precision, two-level, validation by PCG and fast, at paper size\n"
        "  press       two threads against one, the serial share, collision's share\n"
        "  tumbler     collision's share among rigid bodies\n"
        "  checks      what the checks for warnings add to a run\n"
        "  saving      what checkpoints add to a run\n"
        "  scaling     each phase's time with ten times the elements\n"
        "  memory      the peak with ten times the elements, and for each tetrahedron\n"
        "  collisions  step_filter=ccd against intersection, on four scenes\n"
        "  variants    each barrier, material, element, bending model and model\n"
        "  solvers     each solver against ppn\n"
        "  threads     two threads against one, under fast and each rival\n"
        "  meshes      reading a mesh file\n"
        "  commands    set-up, the program against the library, frames, animations and reports\n"
        "A missed target does not change the exit status.\n\n"
        "Example: ppn bench projection product",
    .options =
        (const Option[]){
            {"out", "DIR", "where bench.csv and the figure go (" DEFAULT_FOLDER ")"},
            {"quick", NULL, "tiny sizes, to try the command; the figures then mean nothing"},
            {"cache", "MIB", "choose sizes for this last-level cache, and not the detected one"},
            {"peak-of", "CASE", "run one case of the group memory, which calls this"},
            {0}},
    .run = bench_main,
};
