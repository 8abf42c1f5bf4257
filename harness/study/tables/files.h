// The tables and the runs of a result folder, as files.
#ifndef PPN_TABLES_FILES_H
#define PPN_TABLES_FILES_H

#include "harness/io/file.h"
#include "harness/io/table.h"

// FOLDER/tables/EXPERIMENT.csv, or EXPERIMENT-WHAT.csv if `what` is not "".
Path table_path(const char *folder, const char *experiment, const char *what);

// Writes the table, or removes an older file if it has no rows.
ppn_status table_store(const Table *table, Path path, ppn_error *error);
// Looks in each folder for a file of the run in this row.
bool run_file_find(Path *path, Names folders, const Table *runs, size_t row, const char *file);

#endif
