#include "harness/machine/machine.h"

#include <math.h>
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "harness/machine/cgroup.h"
#include "harness/machine/cpuinfo.h"
#include "scenes/support/number.h"
#include "solvers/base/array.h"

// The most that Linux can be built for. With a set smaller than its own, sched_getaffinity fails.
enum { MAX_CPUS = 8192 };

typedef cpu_set_t CpuSet[MAX_CPUS / CPU_SETSIZE];

const char *machine_cpu(void) {
    static CpuName name;
    struct utsname system;
    if (!*name.text)
        name = cpuinfo_name("/proc/cpuinfo", uname(&system) == 0 ? system.machine : "?");
    return name.text;
}

int32_t machine_cores(void) {
    CpuSet allowed;
    double cores = sched_getaffinity(0, sizeof allowed, allowed) == 0
                       ? CPU_COUNT_S(sizeof allowed, allowed)
                       : 1;
    cores = fmin(cores, cgroup_cpu_quota(""));
    // It may be a list, whose first number is for the outermost region.
    const char *setting = getenv("OMP_NUM_THREADS");
    const double asked = setting ? number_scan(setting, &setting) : 0;
    if (asked >= 1) cores = fmin(cores, asked);
    return (int32_t)fmax(cores, 1);
}

int32_t machine_threads(int32_t wanted) {
    const int32_t limit = omp_get_max_active_levels() > 0 ? omp_get_thread_limit() : 1;
    return wanted < limit ? wanted : limit;
}

// The file holds the nanoseconds on a core, those in the queue for one, and a count.
double machine_waited_seconds(void) {
    FILE *file = fopen("/proc/thread-self/schedstat", "re");
    if (!file) return NAN;
    char line[128];
    const char *blank = fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
    fclose(file);
    return blank ? 1e-9 * number_scan(blank + 1, &blank) : NAN;
}

// libgomp narrows the first thread to the first place while it is loaded, and OpenMP's list of
// places is no way back: a Clang build has two runtimes, of which the second sees only that place.
static CpuSet allowed_at_start;

static void remember_allowed(void) {
    sched_getaffinity(0, sizeof allowed_at_start, allowed_at_start);
}

// Runs before the constructor of any library.
__attribute__((used,
               section(".preinit_array"))) static void (*const at_start)(void) = remember_allowed;

bool machine_unbind(void) {
    static const char *const settings[] = {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY",
                                           "KMP_AFFINITY"};
    bool bound = false;
    for (size_t i = 0; i < COUNT_OF(settings); i++) bound = bound || getenv(settings[i]);
    if (!bound) return false;
    sched_setaffinity(0, sizeof allowed_at_start, allowed_at_start);
    for (size_t i = 0; i < COUNT_OF(settings); i++) unsetenv(settings[i]);
    return true;
}
