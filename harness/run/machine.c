#include <sched.h>
#include <sys/utsname.h>

#include "harness/io/file.h"
#include "harness/run/machine.h"
#include "scenes/support/number.h"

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

static const char *cpu_field(char *line, int size, const char *field) {
    char *value = system_line(line, size, "/proc/cpuinfo", field);
    return string_trim(value + strspn(value, " \t:"));
}

// Virtual machines give several generations one name, so the family and model numbers are added.
const char *machine_cpu(void) {
    static char name[256];
    if (name[0]) return name;
    char title_line[160], family_line[32], model_line[32];
    const char *title = cpu_field(title_line, sizeof title_line, "model name");
    const char *family = cpu_field(family_line, sizeof family_line, "cpu family");
    const char *model = cpu_field(model_line, sizeof model_line, "model\t");
    struct utsname system;
    if (!*title) title = uname(&system) == 0 ? system.machine : "?";
    if (*family && *model)
        snprintf(name, sizeof name, "%s (family %s model %s)", title, family, model);
    else
        snprintf(name, sizeof name, "%s", title);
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
