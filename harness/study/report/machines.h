// The machines and builds that a report's runs come from.
#ifndef PPN_REPORT_MACHINES_H
#define PPN_REPORT_MACHINES_H

#include "harness/study/tables/result.h"

// Adds a row for each combination of CPU, --threads, --jobs and build.
void machines_list(Table *machines, const Results *results, const Table *builds);
// Writes nothing if all runs can be compared.
void machines_write_warnings(FILE *page, const Table *machines);

#endif
