// From tables of runs to everything else in a result folder.
#ifndef PPN_REPORT_PUBLISH_H
#define PPN_REPORT_PUBLISH_H

#include "harness/output/output.h"

// Completes an update of the output with the merged tables, the snapshots, figures, claims.csv and
// report.html, and prints the verdicts and where things are. Tables of runs come from the folders
// in `tables`, and recordings from those in `folders`. If `changed` names experiments, the others
// keep the figures that they have, unless they are summaries.
ppn_status publish(Output *output, Names tables, Names folders, Names changed, ppn_error *error);

#endif
