// The files that a command reads, which none of its outputs may replace.
#ifndef PPN_CLI_INPUTS_H
#define PPN_CLI_INPUTS_H

#include "harness/cli/command.h"
#include "harness/output/output.h"
#include "harness/run/request.h"

// Adds the plugins, and the scenes and meshes of the runs.
void inputs_list(Strings *inputs, const Arguments *arguments, const RunList *runs);
// Refuses one of those, or of the `others`, that is among the output's files.
ppn_status inputs_spare(Output *output, const Arguments *arguments, const RunList *runs,
                        Names others, ppn_error *error);

#endif
