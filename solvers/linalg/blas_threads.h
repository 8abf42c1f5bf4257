// Holding CHOLMOD and OpenBLAS to the calling thread. CHOLMOD asks for four threads whatever was
// set, and OpenBLAS rounds differently on several.
#ifndef PPN_LINALG_BLAS_THREADS_H
#define PPN_LINALG_BLAS_THREADS_H

#include <omp.h>

enum { BLAS_POOL_AS_IT_IS = 0 };

// OpenBLAS built on pthreads ignores OpenMP, and has one pool for the whole process. So hold it
// before a parallel region that calls it: inside, one thread would let go while another is at work.
// Returns the size to restore.
int blas_pool_exchange(int threads);

typedef struct ThreadSettings {
    int threads, levels, pool;
} ThreadSettings;

// Every use of BLAS or LAPACK, also through CHOLMOD, stands between these two. They do not nest.
ThreadSettings blas_enter(void);
void blas_leave(ThreadSettings before);

#endif
