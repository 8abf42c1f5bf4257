// Peak memory. Each case runs in a fresh process, `ppn bench --peak-of CASE`, which reports its own
// peak: the one that wait4 gives would include this process's size at the fork.
#include "harness/bench/boxes.h"
#include "harness/io/process.h"
#include "harness/machine/cpuinfo.h"

#define REPORT_START "peak "

typedef enum Case { CASE_PRESS, CASE_FAST, CASE_SMALL, CASE_LARGE, CASE_COUNT } Case;

static const char *const case_names[CASE_COUNT] = {"press", "fast", "small", "large"};

typedef struct Peak {
    long long bytes, tetrahedra, contacts;
} Peak;

// At full size, until the press is all the way down.
static Recipe press_recipe(const Bench *bench, Case which) {
    Recipe recipe = recipe_for("press", "n", bench->quick ? 1 : 12, bench->quick ? 0.3 : 2);
    if (which == CASE_FAST) recipe.options.strategy = ppn_strategy_find("fast");
    return recipe;
}

ppn_status bench_print_peak(Bench *bench, const char *name, ppn_error *error) {
    size_t which;
    TRY(names_lookup(&which, NAMES(case_names, CASE_COUNT), "case", name, error));
    SCOPED(subject_close) Subject subject = {0};
    if (which == CASE_PRESS || which == CASE_FAST) {
        const Recipe recipe = press_recipe(bench, (Case)which);
        TRY(subject_open(&subject, &recipe, error));
        TRY(subject_simulate(&subject, bench, error));
    } else {
        double seconds[COST_COUNT];
        TRY(boxes_open(&subject, which == CASE_LARGE, bench, error));
        TRY(boxes_iterate(seconds, &subject, error));
        subject.most_contacts = subject.sim->contact.barriers.count;
    }
    const long long bytes =
        1024 * strtoll(proc_field("/proc/self/status", "VmHWM", false).text, NULL, 10);
    if (bytes <= 0) return FAIL(error, PPN_FAILED, "/proc/self/status gives no peak memory");
    progress_clear(&bench->progress);
    printf(REPORT_START "%lld %d %lld\n", bytes, tetrahedra_of(subject.sim)->count,
           (long long)subject.most_contacts);
    return PPN_OK;
}

static ppn_status measure(Peak *peak, Case which, Bench *bench, ppn_error *error) {
    Path program;
    TRY(process_own_path(&program, error));
    const Text cache = text_of("--cache=%d", bench->cache_mib);
    const char *const argv[] = {program.text, "bench",
                                "--peak-of",  case_names[which],
                                cache.text,   bench->quick ? "--quick" : NULL,
                                NULL};
    ProcessResult result;
    TRY(process_run(&result, argv, NULL, error));
    char *const newline = strrchr(result.output, '\n');
    char *last = newline ? newline + 1 : result.output;
    bench->unconverged = result.exit_status == 1;
    if (result.exit_status != 0 || strncmp(last, REPORT_START, strlen(REPORT_START)) != 0)
        return FAIL(error, PPN_FAILED, "measuring the memory of '%s' failed: %s", case_names[which],
                    result.signal ? strsignal(result.signal) : last);
    peak->bytes = strtoll(last + strlen(REPORT_START), &last, 10);
    peak->tetrahedra = strtoll(last, &last, 10);
    peak->contacts = strtoll(last, NULL, 10);
    return PPN_OK;
}

static ppn_status add_press(Bench *bench, const char *name, Case which, double target,
                            ppn_error *error) {
    Peak press;
    TRY(measure(&press, which, bench, error));
    const Recipe recipe = press_recipe(bench, which);
    const BenchRow row = {name,
                          "MB",
                          1e-6 * (double)press.bytes,
                          1e-3 * (double)press.tetrahedra,
                          .bound = BOUND_UNDER,
                          target};
    bench_add(bench, row,
              "The peak resident memory, program and libraries included, of a fresh process "
              "that runs press n=%d duration=%g under %s:validate=false on one thread (up "
              "to %lld contacts), against 1000 bytes for each of %lld tetrahedra",
              recipe.size, recipe.duration, recipe.options.strategy->name, press.contacts,
              press.tetrahedra);
    return PPN_OK;
}

ppn_status bench_memory(Bench *bench, ppn_error *error) {
    Peak small, large;
    TRY(measure(&small, CASE_SMALL, bench, error));
    TRY(measure(&large, CASE_LARGE, bench, error));
    const BenchRow growth = {"tenfold memory",           "MB",
                             1e-6 * (double)large.bytes, 1e-6 * (double)small.bytes,
                             .bound = BOUND_AT_MOST,     BOXES_MAX_GROWTH};
    bench_add(bench, growth,
              "The peak resident memory of a fresh process that iterates on a row of touching "
              "boxes: %lld tetrahedra against %lld",
              large.tetrahedra, small.tetrahedra);
    TRY(add_press(bench, "kB a tetrahedron", CASE_PRESS, 1, error));
    return add_press(bench, "kB a tetrahedron under fast", CASE_FAST, 2, error);
}
