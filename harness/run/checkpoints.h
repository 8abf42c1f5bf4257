// The files that an unfinished run keeps in FOLDER/checkpoints: the newest of a series, and the one
// before it, with the journals that they refer to. Files of other names there are the user's.
#ifndef PPN_RUN_CHECKPOINTS_H
#define PPN_RUN_CHECKPOINTS_H

#include "harness/io/archive.h"
#include "harness/io/file.h"
#include "harness/io/progress.h"

// In the folder of an unfinished run: its checkpoints.
#define RUN_CHECKPOINTS "checkpoints"
// Beside checkpoints and kept states: the run that they are of, as run.json describes one.
#define RUN_REQUEST "request.json"

typedef struct Checkpoints {
    const char *folder; // the run's
    const char *series; // what their numbers count, as in "step"
    Progress *progress;
} Checkpoints;

Path checkpoints_path(const char *folder, const char *name);

ppn_status checkpoints_save(Checkpoints checkpoints, int64_t number, const Archive *archive,
                            ppn_error *error);
// Reads the newest one that is whole, and renames damaged ones with a note. Without any, the
// archive is empty. Free it whatever the status.
ppn_status checkpoints_load(Archive *archive, Checkpoints checkpoints, ppn_error *error);
// These two are for every series. The second removes the journals and the request too.
ppn_status checkpoints_exist(bool *exist, const char *folder, ppn_error *error);
ppn_status checkpoints_remove(const char *folder, ppn_error *error);

#endif
