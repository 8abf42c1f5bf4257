// The value of a measure on an experiment's tables, or the reason why it has none.
#ifndef PPN_CLAIMS_MEASUREMENT_H
#define PPN_CLAIMS_MEASUREMENT_H

#include "harness/study/tables/result.h"

// In rising order of precedence.
typedef enum Outcome {
    OUTCOME_MEASURED,
    OUTCOME_INCOMPARABLE, // times from different machines
    OUTCOME_NOT_RUN,
    OUTCOME_RUN_FAILED,
} Outcome;

typedef struct Measurement {
    Outcome outcome;
    double value;   // NaN unless measured
    char note[256]; // why it is not
    char eigen[32]; // the back end of the runs whose times it read, or "mixed"
    bool stand_in;
    double sampled;        // the least share of their steps that its runs solved
    WarningCodes warnings; // of the runs that it rests on
} Measurement;

// `where` applies to each selection in the measure. An error is a fault in the measure's text.
ppn_status measure_evaluate(Measurement *measurement, const Node *measure, const Conditions *where,
                            const Result *result, ppn_error *error);

#endif
