// Holding CHOLMOD and OpenBLAS to the calling thread. CHOLMOD asks for four threads whatever was
// set, and OpenBLAS rounds differently on several.
#ifndef PPN_LINALG_BLAS_THREADS_H
#define PPN_LINALG_BLAS_THREADS_H

#include <omp.h>

// OpenBLAS has these in its cblas.h, but that name may as well find the header of another BLAS.
int openblas_get_parallel(void);
int openblas_get_num_threads(void);
void openblas_set_num_threads(int threads);

enum { BLAS_ON_PTHREADS = 1, BLAS_POOL_AS_IT_IS = 0 };

// OpenBLAS built on pthreads ignores OpenMP, and has one pool for the whole process. So hold it
// before a parallel region that calls it: inside, one thread would let go while another is at work.
// Returns the size to restore.
static inline int blas_pool_exchange(int threads) {
    if (threads == BLAS_POOL_AS_IT_IS || openblas_get_parallel() != BLAS_ON_PTHREADS)
        return BLAS_POOL_AS_IT_IS;
    const int before = openblas_get_num_threads();
    if (before == threads) return BLAS_POOL_AS_IT_IS;
    openblas_set_num_threads(threads);
    return before;
}

typedef struct ThreadSettings {
    int threads, levels, pool;
} ThreadSettings;

#define BLAS_SERIAL ((ThreadSettings){.threads = 1, .levels = 0, .pool = 1})

// Returns the settings to restore.
static inline ThreadSettings blas_threads_exchange(ThreadSettings settings) {
    const ThreadSettings before = {omp_get_max_threads(), omp_get_max_active_levels(),
                                   blas_pool_exchange(settings.pool)};
    omp_set_num_threads(settings.threads);
    omp_set_max_active_levels(settings.levels);
    return before;
}

#endif
