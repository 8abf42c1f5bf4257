// The CPU quota that a container or a batch system sets through Linux's control groups.
#ifndef PPN_MACHINE_CGROUP_H
#define PPN_MACHINE_CGROUP_H

// In cores, or infinity: the least quota of this process's group and those above it, under
// versions 1 and 2. `root` goes before every path that is read, and is "" for this machine.
double cgroup_cpu_quota(const char *root);

#endif
