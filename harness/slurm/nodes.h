// Where Slurm's tasks run. Those that share a folder `nodes` keep to the CPU that the first of them
// met, so that their times compare. Slurm itself does not know a node's CPU.
#ifndef PPN_SLURM_NODES_H
#define PPN_SLURM_NODES_H

#include "harness/io/file.h"
#include "harness/slurm/sbatch_options.h"

// Creates that folder in DIR/slurm. There is one for each build and each choice of nodes that the
// user's options make, since another partition may lack the CPU.
ppn_status slurm_nodes_folder(Path *nodes, const char *folder, const SbatchOptions *options,
                              ppn_error *error);

// ---- Inside a task. `job` is its name for Slurm. ------------------------------------------------

typedef struct NodeCheck {
    bool fits;
    Text cpu; // that the tasks keep to
} NodeCheck;

const char *slurm_node_name(void);
// Notes this node as one to avoid, unless it fits.
ppn_status slurm_check_node(NodeCheck *check, const char *nodes, ppn_error *error);
// Keeps the array's waiting tasks off the nodes that do not fit.
ppn_status slurm_exclude_misfits(const char *nodes, const char *job, const char *array,
                                 ppn_error *error);

int32_t slurm_task_cpus(void);
// How many tasks like this one the node may run at once: 1 only if no other job can be there.
int32_t slurm_tasks_on_node(const char *job);

#endif
