#include "harness/machine/cgroup.h"

#include <math.h>

#include "harness/io/file.h"
#include "scenes/support/number.h"

typedef enum Version { CGROUP_1, CGROUP_2 } Version;

// The number in that place on the file's first line, or NaN.
static double number_in(const char *folder, const char *name, int place) {
    const Text line = file_line(path_of("%s/%s", folder, name).text);
    const char *rest = line.text;
    double number = NAN;
    for (int i = 0; i <= place; i++) number = number_scan(rest, &rest);
    return number;
}

// A group without a quota has "max", or −1.
static double own_quota(const char *folder, Version version) {
    const bool unified = version == CGROUP_2;
    const double allowed = number_in(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", 0);
    const double period =
        unified ? number_in(folder, "cpu.max", 1) : number_in(folder, "cpu.cfs_period_us", 0);
    return allowed > 0 && period > 0 ? allowed / period : (double)INFINITY;
}

static bool lists_cpu(char *controllers) {
    for (const char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "cpu") == 0) return true;
    return false;
}

// From lines of "ID:CONTROLLERS:GROUP", where version 2 names no controller.
static Path own_group(const char *root, Version version) {
    Path group = {""};
    SCOPED(stream_close) FILE *file = fopen(path_of("%s/proc/self/cgroup", root).text, "re");
    if (!file) return group;
    for (char line[sizeof group.text]; fgets(line, sizeof line, file);) {
        char *rest = line;
        strsep(&rest, ":");
        char *const controllers = strsep(&rest, ":");
        if (rest && (version == CGROUP_2 ? !*controllers : lists_cpu(controllers)))
            snprintf(group.text, sizeof group.text, "%s", strsep(&rest, "\n"));
    }

    return group;
}

// A mount shows the groups from `top` down. In a container, that is often the container's own.
static double mounted_quota(const char *root, const char *top, const char *mount_point,
                            Version version) {
    const Path group = own_group(root, version);
    const size_t hidden = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group.text, top, hidden) != 0) return INFINITY;
    const char *const below = group.text + hidden;
    if (*below && *below != '/') return INFINITY;
    Path folder = path_of("%s%s%s/", root, mount_point, below);
    char *const mounted = folder.text + strlen(root) + strlen(mount_point);
    double least = INFINITY;
    for (char *slash; (slash = strrchr(mounted, '/'));) {
        *slash = '\0';
        least = fmin(least, own_quota(folder.text, version));
    }
    return least;
}

// A line is "ID PARENT DEVICE TOP MOUNT_POINT ... - TYPE SOURCE OPTIONS".
static double quota_of_mount(const char *root, char *line) {
    char *tail = strstr(line, " - ");
    if (!tail) return INFINITY;
    *tail = '\0';
    tail += strlen(" - ");
    for (int skipped = 0; skipped < 3; skipped++) strsep(&line, " ");
    const char *const top = strsep(&line, " "), *const mount_point = strsep(&line, " ");
    const char *const type = strsep(&tail, " ");
    strsep(&tail, " ");
    if (!top || !mount_point || !type) return INFINITY;
    if (strcmp(type, "cgroup2") == 0) return mounted_quota(root, top, mount_point, CGROUP_2);
    if (strcmp(type, "cgroup") == 0 && lists_cpu(strsep(&tail, "\n")))
        return mounted_quota(root, top, mount_point, CGROUP_1);
    return INFINITY;
}

double cgroup_cpu_quota(const char *root) {
    double least = INFINITY;
    SCOPED(stream_close) FILE *mounts = fopen(path_of("%s/proc/self/mountinfo", root).text, "re");
    if (!mounts) return least;
    for (char line[2 * sizeof(Path)]; fgets(line, sizeof line, mounts);)
        least = fmin(least, quota_of_mount(root, line));

    return least;
}
