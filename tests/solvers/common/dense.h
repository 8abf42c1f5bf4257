// Element Hessians as whole matrices, filtered without any code of the library.
#ifndef PPN_TESTS_COMMON_DENSE_H
#define PPN_TESTS_COMMON_DENSE_H

#include "solvers/eigen/eigen_filter.h"

typedef struct Dense {
    int size;
    double m[MAX_ELEMENT_SIZE][MAX_ELEMENT_SIZE];
} Dense;

// Gives the translating nodes of each row a mean of zero.
void dense_remove_translations(Dense *vectors, Shape shape);
// Symmetric, with entries of the order of 1, and zero on the shape's translations.
void dense_random(Dense *matrix, Shape shape, uint64_t *random);
// Ascending, by LAPACK's divide and conquer, which the library does not use.
void dense_eigen(double *values, Dense *vectors, const Dense *matrix);
// Σ values[k] · v_k v_kᵀ over the rows v_k of `vectors`.
void dense_compose(Dense *matrix, const double *values, const Dense *vectors);
void dense_filter(Dense *filtered, const Dense *matrix, EigenFilter filter);
void dense_pack(double *packed, const Dense *matrix);

#endif
