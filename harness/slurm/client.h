// Calling Slurm's commands.
#ifndef PPN_SLURM_CLIENT_H
#define PPN_SLURM_CLIENT_H

#include "harness/io/file.h"

// Gives all that the command prints, without the last newline; release it with free(). `answer`
// may be NULL. It is an error if the command fails.
// `cluster` is "" for the local one.
ppn_status slurm_call(char **answer, const char *cluster, Names command, ppn_error *error);

// Starts each record in a --format, to tell it from the command's warnings.
#define SLURM_RECORD "ppn:"
// What follows the next SLURM_RECORD that starts a line, or NULL. `text` may be NULL.
const char *slurm_next_record(const char *text);

const char *slurm_variable(const char *name); // "" if it is not set

#endif
