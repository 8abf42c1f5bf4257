#include "solvers/linalg/blas_threads.h"

#include <pthread.h>

// OpenBLAS has these in its cblas.h, but that name may as well find the header of another BLAS.
int openblas_get_parallel(void);
int openblas_get_num_threads(void);
void openblas_set_num_threads(int threads);

enum { BLAS_SEQUENTIAL = 0, BLAS_ON_PTHREADS = 1 };

// A sequential OpenBLAS hands out its buffers without a lock unless it was built with USE_LOCKING,
// which older releases do not report. Two callers at once could then share one buffer.
static pthread_mutex_t sequential_lock = PTHREAD_MUTEX_INITIALIZER;

int blas_pool_exchange(int threads) {
    if (threads == BLAS_POOL_AS_IT_IS || openblas_get_parallel() != BLAS_ON_PTHREADS)
        return BLAS_POOL_AS_IT_IS;
    const int before = openblas_get_num_threads();
    if (before == threads) return BLAS_POOL_AS_IT_IS;
    openblas_set_num_threads(threads);
    return before;
}

static ThreadSettings exchange(ThreadSettings settings) {
    const ThreadSettings before = {omp_get_max_threads(), omp_get_max_active_levels(),
                                   blas_pool_exchange(settings.pool)};
    omp_set_num_threads(settings.threads);
    omp_set_max_active_levels(settings.levels);
    return before;
}

ThreadSettings blas_enter(void) {
    if (openblas_get_parallel() == BLAS_SEQUENTIAL) pthread_mutex_lock(&sequential_lock);
    return exchange((ThreadSettings){.threads = 1, .levels = 0, .pool = 1});
}

void blas_leave(ThreadSettings before) {
    exchange(before);
    if (openblas_get_parallel() == BLAS_SEQUENTIAL) pthread_mutex_unlock(&sequential_lock);
}
