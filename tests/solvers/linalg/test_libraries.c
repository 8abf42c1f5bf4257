// Other builds of OpenBLAS and CHOLMOD than this machine's, played by wrappers around the calls.
#include <cholmod.h>
#include <lapacke.h>
#include <omp.h>
#include <stdatomic.h>
#include <unistd.h>

#include "tests/solvers/common/checks.h"
#include "tests/solvers/common/examples.h"

enum { SEQUENTIAL, ON_PTHREADS, POOL = 6 };

static atomic_int pool = POOL, calls, threaded_calls, changes_in_a_team, callers, overlaps;
static int threading, version_offset;

// The first calls linger, so that another thread's would meet them even on one core.
static void begin_call(void) {
    threaded_calls += pool != 1;
    overlaps += callers++ > 0;
    if (calls++ < 20) usleep(1000);
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
int __wrap_openblas_get_parallel(void) {
    return threading;
}

int __wrap_openblas_get_num_threads(void) {
    return pool;
}

void __wrap_openblas_set_num_threads(int threads) {
    changes_in_a_team += omp_get_level() > 0;
    pool = threads;
}

__typeof__(cholmod_l_super_numeric) __real_cholmod_l_super_numeric;
int __wrap_cholmod_l_super_numeric(cholmod_sparse *matrix, cholmod_sparse *transposed,
                                   double shift[2], cholmod_factor *factor,
                                   cholmod_common *common) {
    begin_call();
    const int done = __real_cholmod_l_super_numeric(matrix, transposed, shift, factor, common);
    callers--;
    return done;
}

__typeof__(LAPACKE_dsyev_work) __real_LAPACKE_dsyev_work;
lapack_int __wrap_LAPACKE_dsyev_work(int layout, char job, char half, lapack_int n, double *matrix,
                                     lapack_int stride, double *values, double *work,
                                     lapack_int work_size) {
    begin_call();
    const lapack_int info =
        __real_LAPACKE_dsyev_work(layout, job, half, n, matrix, stride, values, work, work_size);
    callers--;
    return info;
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

// PN on two threads, with LAPACK in the projection or else in the linear solve.
static ppn_solver_options calling_blas(bool in_projection) {
    ppn_solver_options options = ppn_solver_options_default();
    options.strategy = ppn_strategy_find("pn");
    options.threads = 2;
    if (in_projection)
        options.eigen = PPN_EIGEN_LAPACK;
    else
        options.linear = PPN_LINEAR_LLT;
    return options;
}

static void a_pool_of_pthreads_is_held_to_one_and_given_back(void **state) {
    (void)state;
    threading = ON_PTHREADS;
    for (int in_projection = 0; in_projection < 2; in_projection++) {
        calls = threaded_calls = 0;
        assert_int_equal(minimize(calling_blas(in_projection), NULL), PPN_OK);
        assert_true(calls > 0);
        assert_int_equal(threaded_calls, 0);
        assert_int_equal(changes_in_a_team, 0);
        assert_int_equal(pool, POOL);
    }
}

// How many calls began during another, in one minimisation with two threads or in two at once.
static int count_overlaps(bool in_projection, int minimizations) {
    calls = overlaps = 0;
    int solved = 0;
#pragma omp parallel num_threads(minimizations) reduction(+ : solved)
    solved += minimize(calling_blas(in_projection), NULL) == PPN_OK;
    assert_int_equal(solved, minimizations);
    assert_true(calls > 0);
    return overlaps;
}

static void a_sequential_build_has_one_caller_at_a_time(void **state) {
    (void)state;
    threading = SEQUENTIAL;
    assert_int_equal(count_overlaps(true, 1), 0);
    assert_int_equal(count_overlaps(true, 2), 0);
    assert_int_equal(count_overlaps(false, 2), 0);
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
        cmocka_unit_test(a_sequential_build_has_one_caller_at_a_time),
        cmocka_unit_test(another_major_version_of_cholmod_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
