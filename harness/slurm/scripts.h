// The files in DIR/slurm that a submission writes. None replaces another submission's.
#ifndef PPN_SLURM_SCRIPTS_H
#define PPN_SLURM_SCRIPTS_H

#include "harness/pool/queue.h"

// Added to an array's script, it names a table with the `task` of each `run`.
#define ARRAY_TASKS_SUFFIX ".csv"

typedef struct ArrayScript {
    const Queue *queue;
    size_t tasks;
    const char *runs;  // the store's path
    const char *nodes; // as in nodes.h
    RunSettings settings;
} ArrayScript;

// Both choose the script's path in `folder`. Equal reports get the same one.
ppn_status slurm_write_array_script(Path *path, const char *folder, const ArrayScript *array,
                                    ppn_error *error);
ppn_status slurm_write_report_script(Path *path, const char *folder, Names arguments,
                                     ppn_error *error);

#endif
