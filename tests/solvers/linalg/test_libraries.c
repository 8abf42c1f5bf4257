// Other builds of OpenBLAS and CHOLMOD than this machine's, played by wrappers around the calls.
#include <cholmod.h>
#include <lapacke.h>
#include <omp.h>
#include <stdatomic.h>

#include "tests/solvers/common/checks.h"
#include "tests/solvers/common/examples.h"

enum { POOL = 6 };

static atomic_int pool = POOL, calls, threaded_calls, changes_in_a_team;
static int version_offset;

static void note_call(void) {
    calls++;
    threaded_calls += pool != 1;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
int __wrap_openblas_get_parallel(void) {
    return 1;
}

int __wrap_openblas_get_num_threads(void) {
    return pool;
}

void __wrap_openblas_set_num_threads(int threads) {
    changes_in_a_team += omp_get_level() > 0;
    pool = threads;
}

__typeof__(LAPACKE_dpotrf_work) __real_LAPACKE_dpotrf_work;
lapack_int __wrap_LAPACKE_dpotrf_work(int layout, char half, lapack_int n, double *matrix,
                                      lapack_int stride) {
    note_call();
    return __real_LAPACKE_dpotrf_work(layout, half, n, matrix, stride);
}

__typeof__(LAPACKE_dsyev_work) __real_LAPACKE_dsyev_work;
lapack_int __wrap_LAPACKE_dsyev_work(int layout, char job, char half, lapack_int n, double *matrix,
                                     lapack_int stride, double *values, double *work,
                                     lapack_int work_size) {
    note_call();
    return __real_LAPACKE_dsyev_work(layout, job, half, n, matrix, stride, values, work, work_size);
}

int __wrap_cholmod_l_version(int version[3]) {
    version[0] = CHOLMOD_MAIN_VERSION + version_offset;
    version[1] = version[2] = 99;
    return 0;
}
// NOLINTEND(bugprone-reserved-identifier)

static ppn_status minimize(ppn_solver_options options, ppn_error *error) {
    Helix helix;
    double x[HELIX_SIZE];
    const ppn_problem problem = helix_problem(&helix, x);
    ppn_result result;
    return ppn_minimize(&result, x, &problem, &options, NULL, error);
}

static void a_pool_of_pthreads_is_held_to_one_and_given_back(void **state) {
    (void)state;
    for (int lapack = 0; lapack < 2; lapack++) {
        ppn_solver_options options = ppn_solver_options_default();
        options.strategy = ppn_strategy_find("pn");
        options.threads = 2;
        if (lapack)
            options.eigen = PPN_EIGEN_LAPACK;
        else
            options.linear = PPN_LINEAR_LLT;
        calls = 0;
        assert_int_equal(minimize(options, NULL), PPN_OK);
        assert_true(calls > 0);
        assert_int_equal(threaded_calls, 0);
        assert_int_equal(changes_in_a_team, 0);
        assert_int_equal(pool, POOL);
    }
}

static void another_major_version_of_cholmod_is_refused(void **state) {
    (void)state;
    ppn_error error = {0};
    version_offset = 1;
    const ppn_status status = minimize(ppn_solver_options_default(), &error);
    version_offset = 0;
    assert_int_equal(status, PPN_FAILED);
    assert_contains(error.message, "but has loaded CHOLMOD");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pool_of_pthreads_is_held_to_one_and_given_back),
        cmocka_unit_test(another_major_version_of_cholmod_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
