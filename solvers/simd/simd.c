#include "solvers/simd/simd.h"

bool ppn_simd_supported(ppn_simd simd) {
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (simd == PPN_SIMD_AVX2) return avx2;
    if (simd == PPN_SIMD_AVX512)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
#endif
    return simd == PPN_SIMD_BEST || simd == PPN_SIMD_BASELINE;
}

ppn_simd simd_resolve(ppn_simd simd) {
    if (simd != PPN_SIMD_BEST) return simd;
    if (ppn_simd_supported(PPN_SIMD_AVX512)) return PPN_SIMD_AVX512;
    return ppn_simd_supported(PPN_SIMD_AVX2) ? PPN_SIMD_AVX2 : PPN_SIMD_BASELINE;
}

const char *ppn_simd_name(ppn_simd simd) {
    switch (simd_resolve(simd)) {
    case PPN_SIMD_AVX512: return "avx512";
    case PPN_SIMD_AVX2: return "avx2";
    default: return "baseline";
    }
}
