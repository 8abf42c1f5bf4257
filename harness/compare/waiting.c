#include "harness/compare/waiting.h"

#include <jansson.h>

// The two times come from different clocks, and a run that finished did not only wait.
#define MOST_WAITING 0.99

static double sum_over(const json_t *sittings, const char *key) {
    double sum = 0;
    for (size_t i = 0; i < json_array_size(sittings); i++)
        sum += json_number_value(json_object_get(json_array_get(sittings, i), key));
    return sum;
}

ppn_status waiting_share(double *share, const Store *store, const RunRequest *request,
                         ppn_error *error) {
    const Path path = store_path(store, request, "run.json");
    json_error_t problem;
    json_t *root = json_load_file(path.text, 0, &problem);
    if (!root) return FAIL(error, PPN_INVALID, "%s: %s", path.text, problem.text);
    const json_t *sittings = json_object_get(root, "sittings");
    const double wall = sum_over(sittings, "wall_seconds");
    *share = wall > 0 ? fmin(sum_over(sittings, "waited_seconds") / wall, MOST_WAITING) : 0;
    json_decref(root);
    return PPN_OK;
}
