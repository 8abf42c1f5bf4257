// The name of a processor, from a file in the form of /proc/cpuinfo.
#ifndef PPN_MACHINE_CPUINFO_H
#define PPN_MACHINE_CPUINFO_H

typedef struct CpuName {
    char text[256];
} CpuName;

// `architecture`, such as "aarch64", stands in where the file has no name.
CpuName cpuinfo_name(const char *path, const char *architecture);

#endif
