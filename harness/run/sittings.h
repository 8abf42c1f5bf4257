// A sitting is the part of a run that one process made. They are kept as a table, with the columns
// `from_step`, `to_step`, `wall_seconds`, `waited_seconds` (for a core), `cpu`, `threads`, `jobs`,
// `simd` and `build`.
#ifndef PPN_RUN_SITTINGS_H
#define PPN_RUN_SITTINGS_H

#include "harness/io/progress.h"
#include "harness/io/table.h"

// Between the CPUs of a run that moved.
#define CPU_JOINT " + "

typedef struct Sitting {
    int64_t from_step; // the state that it starts from
    int32_t threads, jobs;
    ppn_simd simd;
} Sitting;

// Adds this process's sitting, and tells the user how it differs from the one before.
void sittings_begin(Table *sittings, Sitting sitting, Progress *progress);
void sittings_advance(Table *sittings, int64_t step, double wall_seconds); // the last one
double sittings_wall_seconds(const Table *sittings);

// Sets `cpu`, `threads` and `jobs` in the last row. It names every CPU, and leaves a number empty
// that was not always the same.
void sittings_describe(Table *summary, const Table *sittings);

#endif
