#include "harness/run/probes/probe.h"

#include <string.h>

ProbeFile probe_file(const char *name, const char *arguments) {
    ProbeFile file;
    snprintf(file.name, sizeof file.name, "%s%s%s.%s", name, *arguments ? "-" : "", arguments,
             strcmp(name, "surface") == 0 ? "bin" : "csv");
    for (char *slash; (slash = strchr(file.name, '/'));) *slash = '-';
    return file;
}

ProbeFile probe_file_of(const char *probe) {
    char name[32];
    const size_t length = strcspn(probe, ":");
    snprintf(name, sizeof name, "%.*s", (int)length, probe);
    return probe_file(name, probe + length + (probe[length] == ':'));
}

SectionName probe_section(const char *probe, const char *what) {
    SectionName name;
    snprintf(name.text, sizeof name.text, "probe %s %s", probe, what);
    return name;
}
