// --dry-run: what a queue holds, and what it would cost on this machine.
#ifndef PPN_POOL_DRY_RUN_H
#define PPN_POOL_DRY_RUN_H

#include "harness/pool/queue.h"

// Prints a line a run on stdout, and the cost on stderr.
ppn_status dry_run(const Queue *queue, RunSettings settings, ppn_error *error);

#endif
