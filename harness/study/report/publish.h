// From tables of runs to everything else in a result folder.
#ifndef PPN_REPORT_PUBLISH_H
#define PPN_REPORT_PUBLISH_H

#include "scenes/support/names.h"

// Merges the folders into `out`, which may be one of them: tables, snapshots, figures, claims.csv
// and report.html. Prints the verdicts and where things are. If `changed` names experiments, the
// others keep the figures that they have, unless they are summaries.
ppn_status publish(const char *out, Names folders, Names changed, ppn_error *error);

#endif
