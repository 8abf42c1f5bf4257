// A measure's value and interval, from those of its selections.
#ifndef PPN_CLAIMS_EVALUATE_H
#define PPN_CLAIMS_EVALUATE_H

#include "harness/study/tables/result.h"

// `where` applies to each selection in the measure. An error is a fault in the measure's text.
// Free the measurement's value whatever the status.
ppn_status measure_evaluate(Measurement *measurement, const Node *measure, const Conditions *where,
                            const Result *result, ppn_error *error);

#endif
