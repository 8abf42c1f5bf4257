// How far our figure may lie from the paper's. docs/verdicts.md gives the reasons.
#ifndef PPN_DEFINITION_BANDS_H
#define PPN_DEFINITION_BANDS_H

#include "harness/study/definition/experiment.h"

// Reads the claim's `band` and `direction`. It has its `paper` already.
ppn_status bands_read(Claim *claim, const Node *node, ppn_error *error);
// Reads [low, high].
ppn_status interval_read(Interval *interval, const Node *node, ppn_error *error);

#endif
