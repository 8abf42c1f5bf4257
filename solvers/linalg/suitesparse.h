// What all callers of CHOLMOD share.
#ifndef PPN_LINALG_SUITESPARSE_H
#define PPN_LINALG_SUITESPARSE_H

#include <cholmod.h>

#include "ppn.h"

typedef SuiteSparse_long Long;

// Why a call failed.
static inline ppn_status failure_of(const cholmod_common *common) {
    return common->status == CHOLMOD_OUT_OF_MEMORY || common->status == CHOLMOD_TOO_LARGE
               ? PPN_OUT_OF_MEMORY
               : PPN_FAILED;
}

#endif
