// Summaries: tables whose cells are measures, such as the paper's overall table.
#ifndef PPN_CLAIMS_SUMMARIES_H
#define PPN_CLAIMS_SUMMARIES_H

#include "harness/study/tables/result.h"

// Fills the summaries of `result`, whose rows may draw on any of `all`.
ppn_status summaries_make(Result *result, const Results *all, ppn_error *error);

#endif
