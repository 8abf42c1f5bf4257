// The value of one selection in a measure, with its errors.
#ifndef PPN_CLAIMS_OPERANDS_H
#define PPN_CLAIMS_OPERANDS_H

#include "harness/study/claims/basis.h"

// One candidate, or for a min or max of several cells all of them, since noise decides which of two
// near ones is chosen.
typedef struct Operand {
    ARRAY(Uncertain) candidates;
    size_t chosen;
} Operand;

// On success it has a candidate. Free it whatever the status. An error is a fault in the measure.
ppn_status operand_select(Operand *operand, Inquiry *inquiry, const Selection *selection,
                          ppn_error *error);
void operand_free(Operand *operand);

#endif
