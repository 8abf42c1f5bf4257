// One table for each seed, and their file. With several seeds that is tables/NAME.seeds.csv, whose
// first column numbers them from 1. With one it is the plain tables/NAME.csv.
#ifndef PPN_TABLES_SEED_TABLES_H
#define PPN_TABLES_SEED_TABLES_H

#include "harness/io/table.h"

typedef ARRAY(Table) SeedTables;

void seed_tables_free(SeedTables *tables);
const Table *seed_table(const SeedTables *tables, size_t seed); // an empty one past the last

// `what` is as for table_path. Free the tables whatever the status.
ppn_status seed_tables_read(SeedTables *tables, const char *folder, const char *experiment,
                            const char *what, ppn_error *error);
// Writes `plain` as the plain table, and the seeds' file if a seed after the first has a run that
// was made. Rows that are "not-run" are left out of both.
ppn_status seed_tables_store(const SeedTables *tables, const Table *plain, const char *folder,
                             const char *experiment, const char *what, ppn_error *error);

#endif
