#include "harness/study/definition/point.h"

#include <string.h>

#include "harness/run/record.h"
#include "scenes/support/text.h"

// What a grid point asks for.
typedef struct Order {
    RunOrder run;
    Strings settings, probes;
    Path scene;
} Order;

// Puts the place where the file sets this key before the message.
static ppn_status locate(ppn_status status, const Experiment *experiment, size_t point,
                         const char *column, ppn_error *error) {
    Node place = *document_root(experiment->document);
    place.line = (int32_t)table_number(&experiment->grid.lines, point, column);
    return node_locate(status, &place, error);
}

// A value that names a file is taken from the experiment file's folder.
static Path beside(const Experiment *experiment, const char *value) {
    const Path path = path_beside(experiment->path.text, value);
    const bool may_be_file = *path_extension(value) && !number_parse(&(double){0}, value);
    return may_be_file && path_exists(path.text) ? path : path_of("%s", value);
}

static ppn_status unknown_key(const Scene *scene, const char *key, ppn_error *error) {
    SCOPED(strings_free) Strings known = {0};
    strings_add(&known, "solver");
    strings_add_all(&known, scene_parameter_names(scene));
    strings_add_all(&known, known_key_names());
    return names_lookup(NULL, strings_view(&known), "key", key, error);
}

// A plugin may call a key `steps`, and that column of the table would then show the run's own.
static ppn_status check_axis_name(const Grid *grid, const char *key, ppn_error *error) {
    if (names_find(strings_view(&grid->varied), key) < 0) return PPN_OK;
    SCOPED(table_free) Table summary = {0};
    record_summary(&summary, NULL, NULL);
    if (table_column(&summary, key) < 0) return PPN_OK;
    return FAIL(error, PPN_INVALID,
                "'%s' is also a column of the results, so it cannot be an axis; write it after the "
                "solver's name, as in ppn:%s=VALUE",
                key, key);
}

static ppn_status add_setting(Order *order, const Scene *scene, const Experiment *experiment,
                              const char *key, const char *value, ppn_error *error) {
    if (names_find(scene_parameter_names(scene), key) >= 0) {
        strings_add(&order->settings, "%s=%s", key, beside(experiment, value).text);
        return PPN_OK;
    }
    if (names_find(known_key_names(), key) < 0) return unknown_key(scene, key, error);
    TRY(check_axis_name(&experiment->grid, key, error));
    return solver_spec_set(&order->run.solver, key, value, error);
}

static ppn_status make_order(Order *order, Scene **scene, RunList *list,
                             const Experiment *experiment, size_t point, ppn_error *error) {
    const Grid *grid = &experiment->grid;
    const char *method = table_text(&grid->points, point, "method"), *options = strchr(method, ':');
    order->scene = beside(experiment, table_text(&grid->points, point, "scene"));
    order->run.scene = order->scene.text;
    order->run.scale = experiment->scale;
    TRY(locate(run_list_scene(scene, list, order->run.scene, error), experiment, point, "scene",
               error));
    TRY(locate(solver_spec_parse(&order->run.solver, method, error), experiment, point, "method",
               error));

    for (size_t column = 0; column < grid->points.columns.count; column++) {
        const char *key = grid->points.columns.items[column];
        const char *value = table_cell(&grid->points, point, column);
        if (*value && grid_is_setting(grid, key))
            TRY(locate(add_setting(order, *scene, experiment, key, value, error), experiment, point,
                       key, error));
    }
    // Options written after the solver's name win over the file's other keys.
    if (options) TRY(solver_spec_apply(&order->run.solver, options + 1, error));
    order->run.settings = strings_view(&order->settings);
    return PPN_OK;
}

// The key of the first setting that the scene refuses on its own, or else "scene".
static const char *key_at_fault(Order *order, Scene *scene) {
    for (size_t i = 0; i < order->settings.count; i++) {
        char *setting = order->settings.items[i];
        SCOPED(scene_setup_free) SceneSetup setup = {0};
        const ppn_status status =
            scene_resolve(&setup, scene, order->run.scale, &(const char *){setting}, 1, NULL);
        if (status == PPN_OK) continue;
        *strchr(setting, '=') = '\0';
        return setting;
    }
    return "scene";
}

static ppn_status add_run(const RunRequest **request, Order *order, RunList *list,
                          const PlannedSeed *planned, size_t point, ppn_error *error) {
    const Experiment *experiment = planned->experiment;
    Scene *scene;
    TRY(make_order(order, &scene, list, experiment, point, error));
    experiment_probes(&order->probes, experiment, point, planned->number);
    order->run.probes = strings_view(&order->probes);
    const ppn_status status =
        run_list_add_seed(request, list, &order->run, (int32_t)planned->number, error);
    if (status == PPN_OK) return PPN_OK;
    return locate(status, experiment, point, key_at_fault(order, scene), error);
}

ppn_status point_add_run(const RunRequest **request, RunList *list, const PlannedSeed *planned,
                         size_t point, ppn_error *error) {
    Order order = {0};
    const ppn_status status = add_run(request, &order, list, planned, point, error);
    strings_free(&order.settings);
    strings_free(&order.probes);

    return status;
}

void point_add_settings(Strings *settings, const RunRequest *request) {
    const SceneSetup *setup = &request->setup;
    for (size_t i = 0; i < setup->parameter_count; i++)
        strings_add(settings, "%s=%s", setup->parameters[i].name, setup->parameters[i].value);
}

RunOrder point_order(const RunRequest *request, const Strings *settings, const SolverSpec *solver,
                     const Strings *probes) {
    const Scene *scene = request->scene;
    return (RunOrder){.scene = scene_path(scene) ? scene_path(scene) : scene_name(scene),
                      .scale = request->scale,
                      .settings = strings_view(settings),
                      .solver = *solver,
                      .probes = strings_view(probes)};
}

ppn_status point_copy_run(const RunRequest **copy, RunList *list, const RunRequest *request,
                          ppn_error *error) {
    SCOPED(strings_free) Strings settings = {0};
    point_add_settings(&settings, request);
    const RunOrder order = point_order(request, &settings, &request->solver, &request->probes);
    return run_list_add(copy, list, &order, error);
}
