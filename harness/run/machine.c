#include <sched.h>
#include <sys/utsname.h>

#include "harness/io/file.h"
#include "harness/run/build_info.h"
#include "scenes/input/number.h"

// What follows `prefix` on the first line of a system file that starts with it, or "".
static char *system_line(char *line, int size, const char *path, const char *prefix) {
    FILE *file = fopen(path, "re");
    bool found = false;
    while (file && !found && fgets(line, size, file))
        found = strncmp(line, prefix, strlen(prefix)) == 0;
    if (file) fclose(file);
    line[found ? strcspn(line, "\n") : 0] = '\0';
    return found ? line + strlen(prefix) : line;
}

const char *machine_cpu(void) {
    static char name[256];
    if (name[0]) return name;
    char line[sizeof name];
    char *model = system_line(line, sizeof line, "/proc/cpuinfo", "model name");
    model = string_trim(model + strspn(model, " \t:"));
    struct utsname system;
    snprintf(name, sizeof name, "%s", *model ? model : uname(&system) == 0 ? system.machine : "?");
    return name;
}

// A container's limit, in cores; NaN without one.
static double quota(void) {
    char line[64];
    const char *rest = system_line(line, sizeof line, "/sys/fs/cgroup/cpu.max", "");
    const double allowed = number_scan(rest, &rest), period = number_scan(rest, &rest);
    return allowed > 0 && period > 0 ? allowed / period : NAN;
}

int32_t machine_cores(void) {
    cpu_set_t allowed;
    double cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    cores = fmin(cores, quota());
    const char *setting = getenv("OMP_NUM_THREADS");
    double asked;
    if (setting && number_parse(&asked, setting) && asked >= 1) cores = fmin(cores, asked);
    return (int32_t)fmax(cores, 1);
}
