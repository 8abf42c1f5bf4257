#include "harness/machine/machine.h"

#include <math.h>
#include <omp.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "harness/io/file.h"
#include "harness/machine/cgroup.h"
#include "harness/machine/cpuinfo.h"
#include "scenes/support/number.h"
#include "solvers/base/array.h"

// The most that Linux can be built for. With a set smaller than its own, sched_getaffinity fails.
enum { MAX_CPUS = 8192 };

typedef cpu_set_t CpuSet[MAX_CPUS / CPU_SETSIZE];

const char *machine_cpu(void) {
    static Text name;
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
    const Text line = file_line("/proc/thread-self/schedstat");
    const char *blank = strchr(line.text, ' ');
    return blank ? 1e-9 * number_scan(blank + 1, &blank) : NAN;
}

// Not from sysconf, which on AMD's processors adds up the caches of all the chiplets.
int32_t machine_cache_mib(void) {
    for (long largest = 0, index = 0;; index++) {
        const Path path = path_of("/sys/devices/system/cpu/cpu0/cache/index%ld/size", index);
        const long kib = strtol(file_line(path.text).text, NULL, 10);
        if (kib <= 0) return (int32_t)((largest + 1023) / 1024);
        if (kib > largest) largest = kib;
    }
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
