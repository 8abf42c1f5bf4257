// What earlier submissions from a folder still have in Slurm's queue, waiting or running.
#ifndef PPN_SLURM_QUEUED_H
#define PPN_SLURM_QUEUED_H

#include "harness/io/file.h"

typedef struct Queued {
    Strings runs;    // their names
    Strings arrays;  // job numbers
    Strings reports; // the job numbers of those that wait with the script `report`
} Queued;

// `folder` is DIR/slurm, and `cluster` is "" for the local one. Free whatever the status.
ppn_status slurm_find_queued(Queued *queued, const char *folder, const char *report,
                             const char *cluster, ppn_error *error);
void queued_free(Queued *queued);

#endif
