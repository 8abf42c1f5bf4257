// Summing element gradients and Hessians, in an order that does not depend on the threads.
#ifndef PPN_NEWTON_ASSEMBLY_H
#define PPN_NEWTON_ASSEMBLY_H

#include "solvers/newton/system.h"

enum { GROUP = 2 * MAX_LANES }; // elements in one call of a kernel

typedef enum Assembly {
    ASSEMBLE_UNPROJECTED, // H = Σ He
    ASSEMBLE_PROJECTED,   // H = Σ Ĥe
    ASSEMBLE_PENDING,     // H += Ĥe − He for the pending elements
} Assembly;

ppn_status assemble_gradient(System *system);
ppn_status assemble_matrix(System *system, Assembly assembly);

// The next at most GROUP elements of `range`, or those that `list` has at these places.
static inline Batch batch_of(int32_t elements[GROUP], const int32_t *list, Range range,
                             const Vec3 *x) {
    const int count = range.end - range.begin < GROUP ? range.end - range.begin : GROUP;
    for (int i = 0; i < count; i++) elements[i] = list ? list[range.begin + i] : range.begin + i;
    return (Batch){elements, count, x};
}

#endif
