// Reading an experiment file.
#ifndef PPN_DEFINITION_OPEN_H
#define PPN_DEFINITION_OPEN_H

#include "harness/study/definition/experiment.h"

// Opens a built-in experiment by name, in any case, or else a file. Checks all that needs no scene.
ppn_status experiment_open(Experiment **experiment, const char *name_or_path, Scale scale,
                           ppn_error *error);
// Takes `text` for the content of the file at `path`, which need not exist.
ppn_status experiment_open_text(Experiment **experiment, const char *path, const char *text,
                                size_t size, Scale scale, ppn_error *error);

#endif
