// The user's options for sbatch, read as sbatch would read them.
#ifndef PPN_SLURM_SBATCH_OPTIONS_H
#define PPN_SLURM_SBATCH_OPTIONS_H

#include "harness/io/strings.h"

typedef struct SbatchOptions {
    Strings given; // word by word
    // For every call of sbatch: without --array, --wait, and --quiet, which hides the job's number.
    Strings passed;
    // From the options, or else from sbatch's variables, or else "".
    const char *cluster, *partition, *constraint, *nodelist;
    long tasks, throttle; // of --array; 0 if it does not say
    bool wait;
} SbatchOptions;

// Refuses those with which no run would be submitted. Free whatever the status.
ppn_status sbatch_options_read(SbatchOptions *options, Names given, ppn_error *error);
void sbatch_options_free(SbatchOptions *options);

#endif
