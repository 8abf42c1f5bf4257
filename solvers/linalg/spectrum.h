// Eigenvalues of a whole Matrix: to show what projection does to it, and to leave a saddle.
#ifndef PPN_LINALG_SPECTRUM_H
#define PPN_LINALG_SPECTRUM_H

#include "solvers/linalg/matrix.h"

ppn_status spectrum_count_below(int64_t *counts, const Matrix *matrix, const double *bounds,
                                int32_t bound_count, ppn_spectrum_method method);
ppn_status spectrum_most_negative(double *eigenvalue, const Matrix *matrix,
                                  ppn_spectrum_method method);

// Turns a random `mode` into a direction of about the most negative curvature, with |mode|∞ = 1.
// None is found if the matrix is positive definite.
ppn_status spectrum_lowest_mode(bool *found, Vec3 *mode, const Matrix *matrix);

ppn_status spectrum_is_definite(bool *definite, const Matrix *matrix);

#endif
