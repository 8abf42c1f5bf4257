// Tables of claims. They take the rows of claims.csv with the columns of sizes.h.
#ifndef PPN_REPORT_CLAIM_TABLES_H
#define PPN_REPORT_CLAIM_TABLES_H

#include "harness/study/tables/result.h"

static inline bool claim_is_main(const Table *claims, size_t row) {
    return *table_text(claims, row, "headline") != '\0';
}

// The main claims in the order of their verdicts, each with a link to its row among all.
void claim_tables_write_main(FILE *page, const Table *claims);
// Every claim by experiment, counts and times apart, with the rules and the caveats.
void claim_tables_write_all(FILE *page, const Table *claims, const Results *results, bool folded);

#endif
