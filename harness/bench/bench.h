// The benchmarks of `ppn bench`. Every row is a ratio of two figures from one run of the program.
#ifndef PPN_BENCH_BENCH_H
#define PPN_BENCH_BENCH_H

#include "harness/io/progress.h"
#include "harness/io/strings.h"

#define MIB 1048576.0

typedef enum Bound { BOUND_NONE, BOUND_AT_LEAST, BOUND_AT_MOST, BOUND_UNDER } Bound;

typedef struct BenchRow {
    const char *name;
    const char *unit;      // of both figures
    double ours, baseline; // NaN if this machine cannot measure it
    bool speedup;          // the ratio is baseline / ours, and not ours / baseline
    Bound bound;
    double target;
} BenchRow;

// A row that has been added.
typedef struct BenchRecord {
    BenchRow row; // without its name
    Text name;
    char method[512];
} BenchRecord;

// A row whose ratio, baseline / ours, is to be at least the target.
static inline BenchRow bench_speedup(const char *name, const char *unit, double ours,
                                     double baseline, double target) {
    return (BenchRow){name, unit, ours, baseline, .speedup = true, BOUND_AT_LEAST, target};
}

typedef struct Bench {
    bool quick;
    int32_t cache_mib;        // the last level
    const char *cache_source; // "detected", "given", "assumed" or "capped"
    Progress progress;
    bool unconverged; // the last error was a simulation that did not converge
    ARRAY(BenchRecord) rows;
} Bench;

// The format describes the row's method.
__attribute__((format(printf, 3, 4))) void bench_add(Bench *bench, BenchRow row, const char *format,
                                                     ...);

// The survey measures each thing at both.
typedef enum Size { SIZE_SMALL, SIZE_LARGE, SIZE_COUNT } Size;

// As in "element=quadratic (large)".
Text bench_sized_name(const char *name, Size size);

// A group of benchmarks adds its rows.
typedef ppn_status BenchGroup(Bench *bench, ppn_error *error);

BenchGroup bench_projection, bench_product, bench_ordering, bench_solves, bench_press,
    bench_tumbler, bench_checks, bench_saving, bench_scaling, bench_memory, bench_collisions,
    bench_variants, bench_solvers, bench_threads, bench_meshes, bench_commands;

// Runs one case of bench_memory in this process, and prints its peak for the calling one.
ppn_status bench_print_peak(Bench *bench, const char *name, ppn_error *error);

// Writes bench.csv.
ppn_status bench_write(const Bench *bench, const char *path, ppn_error *error);
void bench_print(const Bench *bench);

#endif
