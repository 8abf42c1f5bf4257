// Measures: arithmetic over an experiment's tables, as in
//     seconds[pn] / seconds[ppn]        max(distances.max_distance[filter=clamp])
// COLUMN[CONDITIONS] is one cell. Alone inside sum, mean, min or max it may be many.
#ifndef PPN_STUDY_MEASURE_H
#define PPN_STUDY_MEASURE_H

#include "harness/study/result.h"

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
} Measurement;

// `where` applies to each selection in the measure. An error is a fault in the measure's text.
ppn_status measure_evaluate(Measurement *measurement, const Node *measure, const Filter *where,
                            const Result *result, ppn_error *error);
// Checks the syntax alone.
ppn_status measure_check(const Node *measure, ppn_error *error);
// Whether the measure reads a time, by the names of its columns.
bool measure_is_timed(const Node *measure);

#endif
