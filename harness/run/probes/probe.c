#include "harness/run/probes/probe.h"

Text probe_file(const char *probe) {
    Text file = text_of("%s.%s", probe, strncmp(probe, "surface", 7) == 0 ? "bin" : "csv");
    for (char *sign; (sign = strpbrk(file.text, ":/"));) *sign = '-';
    return file;
}

Text probe_section(const char *probe, const char *what) {
    return text_of("probe %s %s", probe, what);
}
