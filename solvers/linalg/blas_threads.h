// Holding CHOLMOD and OpenBLAS to the calling thread. CHOLMOD asks for four threads whatever was
// set, and OpenBLAS rounds differently on several.
#ifndef PPN_LINALG_BLAS_THREADS_H
#define PPN_LINALG_BLAS_THREADS_H

#include <omp.h>

typedef struct ThreadSettings {
    int threads, levels;
} ThreadSettings;

#define BLAS_SERIAL ((ThreadSettings){.threads = 1, .levels = 0})

// Returns the settings to restore.
static inline ThreadSettings blas_threads_exchange(ThreadSettings settings) {
    const ThreadSettings before = {omp_get_max_threads(), omp_get_max_active_levels()};
    omp_set_num_threads(settings.threads);
    omp_set_max_active_levels(settings.levels);
    return before;
}

#endif
