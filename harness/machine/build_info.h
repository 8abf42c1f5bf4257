// What this program was built from.
#ifndef PPN_MACHINE_BUILD_INFO_H
#define PPN_MACHINE_BUILD_INFO_H

typedef struct BuildInfo {
    const char *version;
    const char *commit; // with "-dirty" after local edits; "unknown" outside a git checkout
    const char *compiler;
    const char *flags;
    const char *solver_digest; // of the compiler, the flags and every source that shapes a result
    const char *probe_digest;  // of harness/run/probes/
} BuildInfo;

extern const BuildInfo build_info; // written by build_info.cmake

#endif
