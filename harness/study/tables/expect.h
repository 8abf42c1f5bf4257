// Refusing, before any long work, whatever of the user's has the name of an experiment's file.
#ifndef PPN_TABLES_EXPECT_H
#define PPN_TABLES_EXPECT_H

#include "harness/output/output.h"
#include "harness/study/definition/experiment.h"

ppn_status expect_definition(Output *output, const Experiment *experiment, ppn_error *error);
// Its tables, pictures and figure, and the files that all experiments share.
ppn_status expect_results(Output *output, const Experiment *experiment, ppn_error *error);

#endif
