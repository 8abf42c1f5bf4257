// Conditions on the rows of a table, as in "ppn, linear=pcg, dt!=0.1".
#ifndef PPN_DEFINITION_CONDITIONS_H
#define PPN_DEFINITION_CONDITIONS_H

#include "harness/io/table.h"
#include "scenes/support/document.h"

enum { MAX_CONDITIONS = 12 };

typedef struct Condition {
    char column[64];
    char value[128];
    bool negated;
} Condition;

// A zeroed one lets every row pass.
typedef struct Conditions {
    Condition items[MAX_CONDITIONS];
    size_t count;
} Conditions;

// Adds one condition. A bare word, or "solver=WORD", is a condition on `method`. An
// equality replaces an earlier one on its column.
ppn_status conditions_add(Conditions *conditions, const char *text, ppn_error *error);
// Adds the equality COLUMN=VALUE, whatever signs the value has in it.
ppn_status conditions_add_equal(Conditions *conditions, const char *column, const char *value,
                                ppn_error *error);
// Adds several, between commas.
ppn_status conditions_parse(Conditions *conditions, const char *text, ppn_error *error);
// The same for a scalar, whose columns `table` must have unless it is NULL. The node may be NULL.
ppn_status conditions_read(Conditions *conditions, const Node *node, const Table *table,
                           ppn_error *error);

// Conditions on columns that the table lacks are passed over.
bool conditions_hold(const Conditions *conditions, const Table *table, size_t row);
bool conditions_name_column(const Conditions *conditions, const char *column);

// As numbers if both are numbers, else as text in any case.
bool values_equal(const char *a, const char *b);
// The shortest text of a constant expression's value, or else `text`. May return `buffer`.
const char *value_canonical(Text *buffer, const char *text);
bool conditions_equal(const Conditions *a, const Conditions *b); // in any order

// The solver as a file writes it stands in `method`, since `solver` has its full spec.
const char *column_of_key(const char *key);

#endif
