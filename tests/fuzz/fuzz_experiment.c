// The input is an experiment file; its length picks the scale.
#include "harness/study/experiment.h"
#include "tests/fuzz/target.h"

static void check_points(const Experiment *experiment) {
    const size_t count = experiment->grid.points.rows.count;
    for (size_t point = 0; point < count && point < 8; point++) {
        Strings probes = {0};
        REQUIRE(experiment_probes(&probes, experiment, point, NULL) == PPN_OK);
        strings_free(&probes);
        REQUIRE(experiment_reference(experiment, point) < (ptrdiff_t)count);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static char path[4096];
    if (!*path) snprintf(path, sizeof path, "%s.yaml", scratch_write("own.gp", "plot x", 6));

    Experiment *experiment = NULL;
    ppn_error error = {{0}};
    const Scale scale = (Scale)(size % SCALE_COUNT);
    if (accepted(experiment_open_text(&experiment, path, (const char *)data, size, scale, &error),
                 &error))
        check_points(experiment);
    experiment_close(experiment);
    return 0;
}
