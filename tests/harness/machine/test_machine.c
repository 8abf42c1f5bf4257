// machine_threads against the team that OpenMP then starts. CTest sets OMP_THREAD_LIMIT to 3.
#include <omp.h>

#include "harness/machine/machine.h"
#include "tests/common/unit.h"

static int team_size(int wanted) {
    int size = 0;
#pragma omp parallel num_threads(wanted) reduction(+ : size)
    size++;
    return size;
}

static void it_foretells_the_team(void **state) {
    (void)state;
    for (int levels = 1; levels >= 0; levels--) {
        omp_set_max_active_levels(levels);
        for (int wanted = 1; wanted <= 5; wanted++)
            assert_int_equal(machine_threads(wanted), team_size(wanted));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(it_foretells_the_team)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
