// The passes of PCG in double precision.
#include <stdint.h>

#define SINGLE 0
typedef double Real;
typedef int64_t RealBits;

#include "solvers/linear/cg_kernels.h"

const CgPasses KERNEL(cg_passes_double) = CG_PASSES(NULL);
