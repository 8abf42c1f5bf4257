// What each column of a table of runs measures.
#ifndef PPN_STATISTICS_QUANTITIES_H
#define PPN_STATISTICS_QUANTITIES_H

#include "scenes/support/names.h"

// One of the totals by which solvers are compared, and the columns of its ratios.
typedef struct Effort {
    const char *total, *vs_pn, *vs_reference;
} Effort;

enum { EFFORT_ITERATIONS, EFFORT_PROJECTIONS, EFFORT_TIME, EFFORT_COUNT };

extern const Effort EFFORTS[EFFORT_COUNT];

typedef enum QuantityKind {
    QUANTITY_SETTING, // no result, and so without an error
    QUANTITY_COUNT,
    QUANTITY_SHARE, // from 0 to 1
    QUANTITY_TIME,
} QuantityKind;

typedef enum Divisor { DIVISOR_NONE, DIVISOR_PN, DIVISOR_REFERENCE } Divisor;

typedef struct Quantity {
    const char *column;
    QuantityKind kind;    // for a ratio, that of its total
    const Effort *effort; // that it rises and falls with, or NULL
    const char *whole;    // the column that it is a part of, or NULL
    Divisor divisor;
    bool has_interval; // in the columns NAME_low and NAME_high
} Quantity;

Names quantity_columns(void);
// A column that is none of those is a setting.
Quantity quantity_of(const char *column);

static inline bool column_is_timed(const char *column) {
    return quantity_of(column).kind == QUANTITY_TIME;
}

// Times compare only between rows that agree in these.
#define MACHINE_COLUMNS NAMES_OF("cpu", "threads", "jobs")

Text column_name(const char *stem, const char *suffix);

#endif
