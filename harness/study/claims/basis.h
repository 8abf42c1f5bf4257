// What the runs behind a measure say about it: whether they are all there, how large, how many.
#ifndef PPN_CLAIMS_BASIS_H
#define PPN_CLAIMS_BASIS_H

#include "harness/study/definition/measure.h"
#include "harness/study/tables/result.h"

// One measure's look at a result.
typedef struct Inquiry {
    Basis *basis;
    const Result *result;
    const Table *timed_table; // with `timed_row`, the first time that was read
    size_t timed_row;
} Inquiry;

// The note is the two texts, one after the other.
void basis_give_up(Basis *basis, Outcome outcome, const char *first, const char *second);
void basis_join(Basis *basis, const Basis *other);

// Whether a selection from `table` rests on this row of the table of runs, or of a summary.
bool inquiry_rests_on(const Inquiry *inquiry, const Selection *selection, const Table *table,
                      size_t row);
// Looks at the runs behind a selection: those that are missing have no row in a data table.
void inquiry_note_runs(Inquiry *inquiry, const Selection *selection, const Table *table);

#endif
