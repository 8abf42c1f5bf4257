// What a row of a table of runs says of its run.
#ifndef PPN_TABLES_ROWS_H
#define PPN_TABLES_ROWS_H

#include "harness/io/table.h"

#define STATUS_NOT_RUN "not-run"

bool row_was_run(const Table *runs, size_t row);
bool row_is_result(const Table *runs, size_t row); // was run, and did not crash or meet an error
bool row_failed(const Table *runs, size_t row);

bool row_is_part(const Table *runs, size_t row); // of a run, which met its time limit
bool rows_share_build(const Table *a, size_t a_row, const Table *b, size_t b_row);
// Whether two rows' times can be compared: one CPU, one --threads, one --jobs and one build.
bool rows_share_machine(const Table *a, size_t a_row, const Table *b, size_t b_row);

#endif
