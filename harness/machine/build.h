// The build that is running: this program, with the libraries that it has loaded.
#ifndef PPN_MACHINE_BUILD_H
#define PPN_MACHINE_BUILD_H

#include "scenes/support/format.h"
#include "scenes/support/sha256.h"

enum { BUILD_NAME_LENGTH = 12 };

typedef struct Build {
    Text cholmod, lapack; // versions
    // Its version and options, without the kernel that it chose for this CPU; "" for another BLAS.
    Text openblas;
    Digest digest;                    // of these and build_info.solver_digest
    char name[BUILD_NAME_LENGTH + 1]; // the digest's start, as in the tables' column `build`
} Build;

const Build *build_running(void);
// As OpenBLAS gives it, with the kernel; NULL for another BLAS.
const char *build_openblas_configuration(void);

#endif
