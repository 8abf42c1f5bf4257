// How the runs behind a claim compare in size with the paper's.
#ifndef PPN_REPORT_SIZES_H
#define PPN_REPORT_SIZES_H

#include "harness/study/tables/result.h"

// The columns that sizes_add gives to each claim, beside SHORTENED_COLUMN.
#define OF_PAPER_COLUMN "of_paper"             // "true", unless the claim is a user's own
#define PAPER_DOFS_MIN_COLUMN "paper_dofs_min" // over its experiment; empty if the paper omits it
#define PAPER_DOFS_MAX_COLUMN "paper_dofs_max"

// Copies the rows of claims.csv, with these columns.
void sizes_add(Table *sized, const Table *claims, const Results *results);

// How the scale changes what happens in the first of the runs that it shortens, or "".
const char *result_shortened(const Result *result);

#endif
