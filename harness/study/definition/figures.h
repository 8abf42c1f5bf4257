// The key `figure`: which scripts in plots/ can draw an experiment.
#ifndef PPN_DEFINITION_FIGURES_H
#define PPN_DEFINITION_FIGURES_H

#include "harness/study/definition/experiment.h"

ppn_status experiment_read_figure(Experiment *experiment, ppn_error *error);
// Refuses a script that is missing, or that needs what the experiment lacks. Reading does not, so
// that the tables of such an experiment can still be reported.
ppn_status experiment_check_figure(const Experiment *experiment, ppn_error *error);

#endif
