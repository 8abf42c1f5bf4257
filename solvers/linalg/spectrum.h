// Eigenvalues of a whole Matrix, for the figures that show what projection does to it.
#ifndef PPN_LINALG_SPECTRUM_H
#define PPN_LINALG_SPECTRUM_H

#include "solvers/linalg/matrix.h"

ppn_status spectrum_count_below(int64_t *counts, const Matrix *matrix, const double *bounds,
                                int32_t bound_count, ppn_spectrum_method method);
ppn_status spectrum_most_negative(double *eigenvalue, const Matrix *matrix,
                                  ppn_spectrum_method method);

ppn_status spectrum_is_definite(bool *definite, const Matrix *matrix);

#endif
