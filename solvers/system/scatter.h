// Adding a batch's results to the rows that one thread owns.
#ifndef PPN_SYSTEM_SCATTER_H
#define PPN_SYSTEM_SCATTER_H

#include "solvers/system/system.h"

typedef struct Scatter {
    System *system;
    const Term *term;
    const int32_t *slots;
    Order order;
    Range rows;
} Scatter;

typedef void ScatterKernel(const Scatter *pass, const double *values, Batch batch);
DECLARE_KERNEL(ScatterKernel, scatter);

#endif
