// Measures: arithmetic over an experiment's tables, as in
//     seconds[pn] / seconds[ppn]        max(distances.max_distance[filter=clamp])
// COLUMN[CONDITIONS] is one cell. Alone inside sum, mean, min or max it may be many.
#ifndef PPN_DEFINITION_MEASURE_H
#define PPN_DEFINITION_MEASURE_H

#include "harness/statistics/cells.h"
#include "harness/study/definition/conditions.h"

typedef enum Aggregate { SUM, MEAN, MIN, MAX, SINGLE } Aggregate;

// One "max(table.column[conditions])" in a measure.
typedef struct Selection {
    const char *start, *end;
    char table[64], column[64];
    Conditions conditions;
    Aggregate aggregate;
} Selection;

typedef ppn_status Selector(double *value, void *context, const Selection *selection,
                            ppn_error *error);

// `where` applies to each selection. Without a selector, every selection is 1.
ppn_status measure_compute(double *value, const char *text, const Conditions *where,
                           Selector *selector, void *context, ppn_error *error);
// Checks the syntax alone.
ppn_status measure_check(const Node *measure, ppn_error *error);
// Whether the measure reads a time, by the names of its columns.
bool measure_is_timed(const Node *measure);

#endif
