// A small picture of a claim's interval, against its band and the paper's value.
#ifndef PPN_REPORT_GAUGE_H
#define PPN_REPORT_GAUGE_H

#include "harness/io/table.h"

// Inline SVG for a row of claims.csv, or nothing if it has no measured value.
void gauge_write(FILE *page, const Table *claims, size_t row);
// A paragraph that says what the marks mean.
void gauge_write_legend(FILE *page);

#endif
