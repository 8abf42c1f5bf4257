// A segment is the part of a run that one process made. They are kept as a table, with the columns
// `from_step`, `to_step`, `wall_seconds`, `waited_seconds` (for a core), `cpu`, `threads`, `jobs`,
// `simd` and `build`.
#ifndef PPN_RUN_SEGMENTS_H
#define PPN_RUN_SEGMENTS_H

#include "harness/io/progress.h"
#include "harness/io/table.h"

// Between the CPUs of a run that moved.
#define CPU_JOINT " + "

typedef struct Segment {
    int64_t from_step; // the state that it starts from
    int32_t threads, jobs;
    ppn_simd simd;
} Segment;

// Adds this process's segment, and tells the user how it differs from the one before.
void segments_begin(Table *segments, Segment segment, Progress *progress);
void segments_advance(Table *segments, int64_t step, double wall_seconds); // the last one
double segments_wall_seconds(const Table *segments);

// Sets `cpu`, `threads` and `jobs` in the last row. It names every CPU, and leaves a number empty
// that was not always the same.
void segments_describe(Table *summary, const Table *segments);

#endif
