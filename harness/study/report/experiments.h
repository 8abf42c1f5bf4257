// An experiment's part of the report: its figure, its tables and its command.
#ifndef PPN_REPORT_EXPERIMENTS_H
#define PPN_REPORT_EXPERIMENTS_H

#include "harness/study/tables/result.h"

// Takes the figure from `folder`. A folded one still shows that runs are missing or went wrong.
ppn_status experiment_write_section(FILE *page, const Result *result, const char *folder,
                                    bool folded, ppn_error *error);

#endif
