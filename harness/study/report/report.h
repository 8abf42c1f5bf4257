// report.html: the answers, then folded below them all claims, the experiments and the machines.
#ifndef PPN_REPORT_REPORT_H
#define PPN_REPORT_REPORT_H

#include "harness/study/tables/result.h"

typedef struct Report {
    const char *folder;
    const Results *results;
    const Table *claims, *builds;
} Report;

ppn_status report_write(const Report *report, ppn_error *error);

#endif
