// Files named *_wide.c are compiled once for each SIMD path. These macros name and pick the copies.
#ifndef PPN_SIMD_SIMD_H
#define PPN_SIMD_SIMD_H

#include "ppn.h"

enum { MAX_LANES = 8 };

#define KERNEL_PASTE(name, path) name##_##path
#define KERNEL_NAME(name, path) KERNEL_PASTE(name, path)
#define KERNEL(name) KERNEL_NAME(name, SIMD_PATH)

#ifdef __x86_64__
#define DECLARE_KERNEL(Type, name) extern Type name##_baseline, name##_avx2, name##_avx512
#define PICK_KERNEL(simd, name)                                                                    \
    ((simd) == PPN_SIMD_AVX512 ? &name##_avx512                                                    \
     : (simd) == PPN_SIMD_AVX2 ? &name##_avx2                                                      \
                               : &name##_baseline)
#else
#define DECLARE_KERNEL(Type, name) extern Type name##_baseline
#define PICK_KERNEL(simd, name) ((void)(simd), &name##_baseline)
#endif

// Replaces PPN_SIMD_BEST by the widest path that this CPU has.
ppn_simd simd_resolve(ppn_simd simd);

#endif
