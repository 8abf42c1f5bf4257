// The routines of CBLAS that are used. Its header has no one name or place among installations.
#ifndef PPN_LINALG_BLAS_H
#define PPN_LINALG_BLAS_H

typedef enum BlasOption {
    BLAS_BY_COLUMNS = 102,
    BLAS_PLAIN = 111,
    BLAS_TRANSPOSED = 112,
    BLAS_LOWER = 122,
    BLAS_NON_UNIT = 131,
    BLAS_RIGHT = 142,
} BlasOption;

void cblas_dgemm(BlasOption layout, BlasOption form_a, BlasOption form_b, int m, int n, int k,
                 double alpha, const double *a, int stride_a, const double *b, int stride_b,
                 double beta, double *c, int stride_c);
void cblas_dtrsm(BlasOption layout, BlasOption side, BlasOption half, BlasOption form,
                 BlasOption diagonal, int m, int n, double alpha, const double *a, int stride_a,
                 double *b, int stride_b);
void cblas_dgemv(BlasOption layout, BlasOption form, int m, int n, double alpha, const double *a,
                 int stride, const double *x, int step_x, double beta, double *y, int step_y);
void cblas_dtrsv(BlasOption layout, BlasOption half, BlasOption form, BlasOption diagonal, int n,
                 const double *a, int stride, double *x, int step);

#endif
