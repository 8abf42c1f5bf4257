// The passes of PCG in single precision.
#include <stdint.h>

#define SINGLE 1
typedef float Real;
typedef int32_t RealBits;

#include "solvers/linear/cg_kernels.h"

const CgPasses KERNEL(cg_passes_single) = CG_PASSES(round_chunk);
