// The input is an experiment file. Its length picks the scale, and a first line "# NAME" gives it
// the name of a built-in experiment, and so that one's published numbers.
#include <string.h>

#include "harness/study/definition/open.h"
#include "scenes/support/text.h"
#include "tests/fuzz/target.h"

static void check_points(const Experiment *experiment) {
    const size_t count = experiment->grid.points.rows.count;
    for (size_t point = 0; point < count && point < 8; point++) {
        Strings probes = {0};
        experiment_probes(&probes, experiment, point, 0);
        strings_free(&probes);
        REQUIRE(experiment_reference(experiment, point) < (ptrdiff_t)count);
    }
}

static Path file_name(const uint8_t *data, size_t size) {
    const Names names = experiment_builtin_names();
    Path name = {"own.yaml"};
    for (size_t i = 0; i < names.count; i++) {
        char line[128];
        const size_t length = (size_t)snprintf(line, sizeof line, "# %s\n", names_at(names, i));
        if (size >= length && memcmp(data, line, length) == 0)
            snprintf(name.text, sizeof name.text, "%s.yaml", names_at(names, i));
    }
    return name;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static char script[4096];
    if (!*script) snprintf(script, sizeof script, "%s", scratch_write("own.gp", "plot x", 6));
    const Path path = path_beside(script, file_name(data, size).text);
    Experiment *experiment = NULL;
    ppn_error error = {{0}};
    const Scale scale = (Scale)(size % SCALE_COUNT);
    if (accepted(
            experiment_open_text(&experiment, path.text, (const char *)data, size, scale, &error),
            &error))
        check_points(experiment);
    experiment_close(experiment);
    return 0;
}
