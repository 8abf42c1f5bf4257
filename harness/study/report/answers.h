// The report's first screen: which claims hold, at what size, and how sure that is.
#ifndef PPN_REPORT_ANSWERS_H
#define PPN_REPORT_ANSWERS_H

#include "harness/io/table.h"

// Both take the rows of claims.csv with the columns of sizes.h.

// Answers for the main claims, or else for all.
void answers_write(FILE *page, const Table *claims, bool main_only);
// Counts all verdicts, and says what sizes the reproduced claims rest on.
void answers_write_tally(FILE *page, const Table *claims);

#endif
