// An experiment with what is known of its runs.
#ifndef PPN_TABLES_RESULT_H
#define PPN_TABLES_RESULT_H

#include "harness/run/record.h"
#include "harness/study/definition/experiment.h"
#include "harness/study/tables/measurement.h"
#include "harness/study/tables/seed_tables.h"

#define STATUS_NOT_RUN "not-run"

// A summary, with the measurement behind each cell, row by row.
typedef struct SummaryTable {
    Table table;
    ARRAY(Measurement) cells;
} SummaryTable;

typedef struct Result {
    Experiment *experiment;
    // For each seed: a row for each grid point, in order, with the status "not-run" where no folder
    // has it; then the rows of the folders that the grid no longer holds.
    SeedTables seeds;
    Table runs; // the same rows, as means over the seeds
    SeedTables data[DATA_KIND_COUNT];
    ARRAY(SummaryTable) summaries; // as the experiment lists them
    Table spreads;                 // see spread.h
} Result;

typedef ARRAY(Result) Results;

void results_free(Results *results);
void result_free(Result *result);

const Result *results_find(const Results *results, const char *name); // or NULL
// A summary or the first seed's data by its name, or the main table for "". NULL if there is none.
const Table *result_table(const Result *result, const char *name);
size_t result_count_made(const Result *result);      // the rows of the main table that were run
size_t result_count_estimates(const Result *result); // those that come from a sample

// The place of the summary of this name, which is "main" for "", or −1.
ptrdiff_t result_find_summary(const Result *result, const char *name);

bool row_was_run(const Table *runs, size_t row);
bool row_is_result(const Table *runs, size_t row); // was run, and did not crash or meet an error
bool row_converged(const Table *runs, size_t row);
// Whether two rows' times can be compared: one CPU, one --threads, one --jobs and one build.
bool rows_share_machine(const Table *a, size_t a_row, const Table *b, size_t b_row);

// FOLDER/tables/EXPERIMENT.csv, or EXPERIMENT-WHAT.csv if `what` is not "".
ppn_status table_path(Path *path, const char *folder, const char *experiment, const char *what,
                      ppn_error *error);
// Leaves the table empty if there is no such file.
ppn_status table_read_if_there(Table *table, const char *folder, const char *experiment,
                               const char *what, ppn_error *error);
// Writes the table, or removes an older file if it has no rows.
ppn_status table_store(const Table *table, const char *folder, const char *experiment,
                       const char *what, ppn_error *error);
ppn_status table_store_at(const Table *table, const char *folder, const char *path,
                          ppn_error *error);
// Looks in each folder for a file of the run in this row.
bool run_file_find(Path *path, Names folders, const Table *runs, size_t row, const char *file);

// Writes all of the result's tables, and a user's definition.
ppn_status result_store(const Result *result, const char *folder, ppn_error *error);
// Keeps a user's experiment file and script in FOLDER/definitions, so that `ppn report` needs
// nothing but the folder. For a built-in experiment, removes what stood in its place.
ppn_status definition_store(const Experiment *experiment, const char *folder, ppn_error *error);

#endif
