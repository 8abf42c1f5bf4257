#include "harness/study/definition/plan.h"

#include <string.h>

#include "harness/run/record.h"
#include "harness/study/definition/open.h"
#include "harness/study/definition/pairing.h"
#include "scenes/support/text.h"

typedef struct Wish {
    Conditions conditions; // with the one condition of an --only
    bool understood;       // by the run of some point
} Wish;

typedef struct Planner {
    Plan *plan;
    Scale scale;
    Sampling sampling;
    ARRAY(Wish) wishes;
    Strings keys; // that any point has, to suggest one
    bool warned, sampled;
} Planner;

// What a grid point asks for.
typedef struct Order {
    RunOrder run;
    Strings settings, probes, scene;
} Order;

void plan_free(Plan *plan) {
    for (size_t i = 0; i < plan->experiments.count; i++) {
        experiment_close(plan->experiments.items[i].experiment);
        free(plan->experiments.items[i].points.items);
    }
    free(plan->experiments.items);
    run_list_free(&plan->all);
    run_list_free(&plan->chosen);
    *plan = (Plan){0};
}

// ---- One point ----------------------------------------------------------------------------------

// Puts the place where the file sets this key before the message.
static ppn_status locate(ppn_status status, const Experiment *experiment, size_t point,
                         const char *column, ppn_error *error) {
    Node place = *document_root(experiment->document);
    place.line = (int32_t)table_number(&experiment->grid.lines, point, column);
    return node_locate(status, &place, error);
}

// Adds "PREFIXvalue". A value that names a file is taken from the experiment file's folder.
static ppn_status add_beside(Strings *strings, const char *prefix, const char *value,
                             const Experiment *experiment, ppn_error *error) {
    double number;
    const bool may_be_file = *path_extension(value) && !number_parse(&number, value);
    char *path = may_be_file ? path_beside(experiment->path.text, value) : NULL;
    if (may_be_file && !path) return OUT_OF_MEMORY(error);
    const ppn_status status =
        strings_add(strings, error, "%s%s", prefix, path && path_exists(path) ? path : value);
    free(path);
    return status;
}

static ppn_status unknown_key(const Scene *scene, const char *key, ppn_error *error) {
    Strings known = {0};
    ppn_status status = strings_add(&known, error, "solver");
    if (status == PPN_OK) status = strings_add_all(&known, scene_parameter_names(scene), error);
    if (status == PPN_OK) status = strings_add_all(&known, known_key_names(), error);
    if (status == PPN_OK) status = names_lookup(NULL, strings_view(&known), "key", key, error);
    strings_free(&known);
    return status;
}

// A plugin may call a key `steps`, and that column of the table would then show the run's own.
static ppn_status check_axis_name(const Grid *grid, const char *key, ppn_error *error) {
    if (names_find(strings_view(&grid->varied), key) < 0) return PPN_OK;
    Table summary = {0};
    record_summary(&summary, NULL, NULL);
    const bool taken = table_column(&summary, key) >= 0;
    const ppn_status status = table_check(&summary, error);
    table_free(&summary);
    TRY(status);
    if (!taken) return PPN_OK;
    return FAIL(error, PPN_INVALID,
                "'%s' is also a column of the results, so it cannot be an axis; write it after the "
                "solver's name, as in ppn:%s=VALUE",
                key, key);
}

// The scene's parameter wins, which the author of a plugin with a key `tolerance` may not expect.
static void warn_of_shared_keys(bool *warned, const Experiment *experiment, size_t point,
                                const RunRequest *request) {
    const SolverKeys keys = solver_spec_keys(&request->solver);
    for (size_t i = 0; i < keys.count && !*warned; i++) {
        const char *key = keys.items[i].name;
        *warned = *table_text(&experiment->grid.points, point, key) &&
                  scene_setup_find(&request->setup, key);
        if (*warned)
            fprintf(stderr,
                    "warning: %s: '%s' sets the scene's parameter; for the solver's key, write "
                    "%s:%s=VALUE\n",
                    experiment->name, key, request->solver.options.strategy->name, key);
    }
}

static ppn_status add_setting(Order *order, const Scene *scene, const Experiment *experiment,
                              const char *key, const char *value, ppn_error *error) {
    if (names_find(scene_parameter_names(scene), key) >= 0) {
        char prefix[128];
        snprintf(prefix, sizeof prefix, "%s=", key);
        return add_beside(&order->settings, prefix, value, experiment, error);
    }
    if (names_find(known_key_names(), key) < 0) return unknown_key(scene, key, error);
    TRY(check_axis_name(&experiment->grid, key, error));
    return solver_spec_set(&order->run.solver, key, value, error);
}

static ppn_status make_order(Order *order, Scene **scene, RunList *list,
                             const Experiment *experiment, size_t point, ppn_error *error) {
    const Grid *grid = &experiment->grid;
    const char *method = table_text(&grid->points, point, "method"), *options = strchr(method, ':');
    TRY(add_beside(&order->scene, "", table_text(&grid->points, point, "scene"), experiment,
                   error));
    order->run.scene = order->scene.items[0];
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
    TRY(experiment_probes(&order->probes, experiment, point, error));
    order->run.probes = strings_view(&order->probes);
    return PPN_OK;
}

// The key of the first setting that the scene refuses on its own, or else "scene".
static const char *key_at_fault(Order *order, Scene *scene) {
    for (size_t i = 0; i < order->settings.count; i++) {
        char *setting = order->settings.items[i];
        SceneSetup setup = {0};
        const ppn_status status =
            scene_resolve(&setup, scene, order->run.scale, &(const char *){setting}, 1, NULL);
        scene_setup_free(&setup);
        if (status == PPN_OK) continue;
        *strchr(setting, '=') = '\0';
        return setting;
    }
    return "scene";
}

// A point's value for a key: as the run resolves it, or else as the file has it. NULL if neither.
static const char *value_of(char buffer[NUMBER_TEXT_SIZE], const char *key, const Grid *grid,
                            size_t point, const RunRequest *request) {
    const SceneParameter *parameter = scene_setup_find(&request->setup, key);
    const char *written = table_text(&grid->points, point, key);
    const char *of_solver = parameter || !grid_is_setting(grid, key)
                                ? NULL
                                : solver_spec_value(buffer, &request->solver, key);
    if (of_solver) return of_solver;
    if (*written) return written;
    return parameter ? parameter->value : NULL;
}

static bool is_wished(Planner *planner, const Grid *grid, size_t point, const RunRequest *request) {
    bool wished = true;
    for (size_t i = 0; i < planner->wishes.count; i++) {
        const Condition *wish = planner->wishes.items[i].conditions.items;
        char buffer[NUMBER_TEXT_SIZE];
        const char *value = value_of(buffer, wish->column, grid, point, request);
        planner->wishes.items[i].understood |= value != NULL;
        // A solver that lacks a plugin's key differs from every value of it.
        bool met = !value && wish->negated && names_find(known_key_names(), wish->column) >= 0;
        for (size_t j = 0; value && j < planner->wishes.count; j++) {
            const Condition *other = planner->wishes.items[j].conditions.items;
            const bool alternative = i == j || (!wish->negated && !other->negated &&
                                                names_equal(other->column, wish->column));
            const bool equal = values_equal(value, other->value) ||
                               (names_equal(wish->column, "method") &&
                                names_equal(request->solver.text, other->value));
            met |= alternative && equal != other->negated;
        }
        wished = wished && met;
    }
    return wished;
}

static double share_of(const Planner *planner, const Experiment *experiment) {
    const Sampling sampling = planner->sampling;
    return sampling.whole ? 0 : sampling.share > 0 ? sampling.share : experiment->sample;
}

static ppn_status plan_point(Planner *planner, PlannedExperiment *planned, size_t point,
                             Order *order, ppn_error *error) {
    const Experiment *experiment = planned->experiment;
    PlannedPoint *entry = &planned->points.items[point];
    const bool sampled = share_of(planner, experiment) > 0;
    RunList *list = planner->wishes.count || sampled ? &planner->plan->all : &planner->plan->chosen;
    Scene *scene;
    TRY(make_order(order, &scene, list, experiment, point, error));
    const ppn_status status = run_list_add(&entry->request, list, &order->run, error);
    if (status != PPN_OK)
        return locate(status, experiment, point, key_at_fault(order, scene), error);

    warn_of_shared_keys(&planner->warned, experiment, point, entry->request);
    if (planner->wishes.count == 0) {
        entry->chosen = entry->request;
        return PPN_OK;
    }
    if (point == 0) {
        TRY(strings_add_all(&planner->keys, strings_view(&experiment->grid.labels), error));
        TRY(strings_add_all(&planner->keys, scene_parameter_names(scene), error));
    }
    if (!is_wished(planner, &experiment->grid, point, entry->request)) return PPN_OK;
    entry->chosen = entry->request;
    return sampled ? PPN_OK
                   : run_list_add(&entry->chosen, &planner->plan->chosen, &order->run, error);
}

// ---- Experiments --------------------------------------------------------------------------------

static ppn_status sample_points(Planner *planner, PlannedExperiment *planned, ppn_error *error) {
    const Node *node = planned->experiment->reference;
    Pairing pairing = {share_of(planner, planned->experiment), NULL, &planner->plan->chosen,
                       &planner->plan->all};
    SolverSpec reference;
    if (node) TRY(node_locate(solver_spec_parse(&reference, node->text, error), node, error));
    if (planner->sampling.reference)
        TRY(solver_spec_parse(&reference, planner->sampling.reference, error));
    if (node || planner->sampling.reference) pairing.reference = &reference;
    planner->sampled |= pairing.share > 0;
    return pairing.share > 0 ? pair_points(planned, pairing, error) : PPN_OK;
}

static ppn_status plan_points(Planner *planner, PlannedExperiment *planned, ppn_error *error) {
    const Experiment *experiment = planned->experiment;
    if (experiment->own_script && !path_exists(experiment->script.text))
        return NODE_FAIL(error, node_find(document_root(experiment->document), "figure"),
                         "there is no script %s", experiment->script.text);
    if (ARRAY_RESIZE(&planned->points, experiment->grid.points.rows.count) != PPN_OK)
        return OUT_OF_MEMORY(error);
    for (size_t point = 0; point < planned->points.count; point++) {
        Order order = {0};
        const ppn_status status = plan_point(planner, planned, point, &order, error);
        strings_free(&order.settings);
        strings_free(&order.probes);
        strings_free(&order.scene);
        TRY(status);
    }
    return sample_points(planner, planned, error);
}

static ppn_status add_experiment(Planner *planner, const char *name, ppn_error *error) {
    Plan *plan = planner->plan;
    Experiment *experiment;
    TRY(experiment_open(&experiment, name, planner->scale, error));
    for (size_t i = 0; i < plan->experiments.count; i++) {
        const Experiment *earlier = plan->experiments.items[i].experiment;
        if (!names_equal(earlier->name, experiment->name)) continue;
        const bool same =
            strcmp(document_text(earlier->document), document_text(experiment->document)) == 0;
        experiment_close(experiment);
        if (same) return PPN_OK;
        return FAIL(error, PPN_INVALID, "%s: another experiment of this call is also named '%s'",
                    name, earlier->name);
    }
    if (ARRAY_PUSH(&plan->experiments, (PlannedExperiment){.experiment = experiment}) != PPN_OK) {
        experiment_close(experiment);
        return OUT_OF_MEMORY(error);
    }
    TRY(plan_points(planner, &plan->experiments.items[plan->experiments.count - 1], error));
    for (size_t i = 0; i < experiment->summaries.count; i++) {
        const Summary *summary = &experiment->summaries.items[i];
        for (size_t row = 0; row < summary->rows.count; row++)
            if (summary->rows.items[row].from)
                TRY(add_experiment(planner, summary->rows.items[row].from->text, error));
    }
    return PPN_OK;
}

static ppn_status read_wishes(Planner *planner, Names only, ppn_error *error) {
    if (ARRAY_RESIZE(&planner->wishes, only.count) != PPN_OK) return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < only.count; i++) {
        const char *text = names_at(only, i);
        if (!strchr(text, '='))
            return FAIL(error, PPN_INVALID, "--only takes KEY=VALUE, not '%s'", text);
        if (conditions_add(&planner->wishes.items[i].conditions, text, error) != PPN_OK)
            return FAIL(error, PPN_INVALID, "--only %s: %s", text, error->message);
    }
    TRY(strings_add_all(&planner->keys, NAMES_OF("solver", "scene"), error));
    return strings_add_all(&planner->keys, known_key_names(), error);
}

static ppn_status make_plan(Planner *planner, Names experiments, Names only, ppn_error *error) {
    TRY(read_wishes(planner, only, error));
    if (experiments.count == 0) experiments = experiment_builtin_names();
    for (size_t i = 0; i < experiments.count; i++)
        TRY(add_experiment(planner, names_at(experiments, i), error));

    for (size_t i = 0; i < planner->wishes.count; i++) {
        const char *key = planner->wishes.items[i].conditions.items->column;
        if (!planner->wishes.items[i].understood)
            return FAIL(error, PPN_INVALID,
                        "--only: these experiments have no key '%s'; did you "
                        "mean '%s'?",
                        key, names_nearest(strings_view(&planner->keys), key));
    }
    if (planner->sampling.reference && !planner->sampled)
        return FAIL(error, PPN_INVALID, "--reference needs --sample SHARE");
    if (planner->plan->chosen.requests.count == 0)
        return FAIL(error, PPN_INVALID,
                    "no run at %s scale matches --only; --dry-run without it "
                    "lists the runs",
                    names_at(scale_names(), planner->scale));
    return PPN_OK;
}

ppn_status plan_make(Plan *plan, Names experiments, Names only, Scale scale, Sampling sampling,
                     ppn_error *error) {
    Planner planner = {.plan = plan, .scale = scale, .sampling = sampling};
    const ppn_status status = make_plan(&planner, experiments, only, error);
    free(planner.wishes.items);
    strings_free(&planner.keys);
    return status;
}
