// The name of a processor, from a file in the form of /proc/cpuinfo.
#ifndef PPN_MACHINE_CPUINFO_H
#define PPN_MACHINE_CPUINFO_H

#include "ppn.h"
#include "scenes/support/format.h"

// `architecture`, such as "aarch64", stands in where the file has no name.
Text cpuinfo_name(const char *path, const char *architecture);

// A key's first value in such a file, or with `all` each different one, joined by "+"; or empty.
Text proc_field(const char *path, const char *key, bool all);

#endif
