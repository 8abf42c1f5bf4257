// Where a run's files go. A user's --out may hold a finished run, which must stay until the new one
// is finished too: so that one works in unfinished/, and then takes the other's place.
#ifndef PPN_RUN_FOLDER_H
#define PPN_RUN_FOLDER_H

#include "harness/io/table.h"
#include "harness/output/output.h"
#include "harness/run/resolved.h"

typedef struct RunFolder {
    Output *output;    // NULL for a stored run, whose folder is all its own
    const char *place; // in the output
    Path home;         // has the checkpoints, and the files that are in place
    const char *stage; // new files are written here; NULL for a run that writes none
    bool goes_on;      // with what the place holds
    bool entered;
} RunFolder;

// As output_claim. It also completes the end of a run that was killed just then.
ppn_status run_folder_claim(Output *output, const char *path, ppn_error *error);
// The folder itself, or its unfinished/ if that has a checkpoint.
ppn_status run_folder_latest(Path *latest, const char *path, ppn_error *error);
// Reads summary.csv, and leaves the table empty unless the run came to its own end.
ppn_status run_folder_summary(Table *summary, const char *path, ppn_error *error);

// Starts at the latest run there, for its checkpoints. `path` may be NULL.
ppn_status run_folder_open(RunFolder *folder, const char *path, Output *output, ppn_error *error);
// Chooses the place, and refuses what is in the way. It changes nothing.
ppn_status run_folder_choose(RunFolder *folder, const RunRequest *request, bool resumed,
                             bool keeps_states, ppn_error *error);
// Makes room, unless the run goes on, and notes the request beside the checkpoints to come.
ppn_status run_folder_enter(RunFolder *folder, const RunRequest *request, ppn_error *error);
ppn_status run_folder_keep(const RunFolder *folder, ppn_error *error); // what is staged
// These follow the last file of a run, or an error.
ppn_status run_folder_leave(const RunFolder *folder, bool finished, ppn_error *error);
void run_folder_abandon(const RunFolder *folder);

#endif
