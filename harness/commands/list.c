// ppn list: what the other commands can be asked for.
#include <string.h>

#include "harness/commands/commands.h"
#include "harness/run/plugin.h"
#include "harness/run/solver_spec.h"
#include "harness/study/definition/open.h"

static void print_entry(const char *name, const char *description) {
    printf("  %-20s %.*s\n", name, (int)strcspn(description, "\n"), description);
}

static void print_parameters(const SceneSetup *setup) {
    enum { INDENT = 22, WIDTH = 100 };
    int column = WIDTH;
    for (size_t i = 0; i < setup->parameter_count; i++) {
        const SceneParameter *parameter = &setup->parameters[i];
        char text[WIDTH];
        if (parameter->kind == PARAMETER_NUMBER)
            snprintf(text, sizeof text, " %s=%g", parameter->name, parameter->number);
        else
            snprintf(text, sizeof text, " %s=%s", parameter->name, parameter->value);
        if (column + (int)strlen(text) > WIDTH) column = printf("%s%*s", i ? "\n" : "", INDENT, "");
        column += printf("%s", text);
    }
    putchar('\n');
}

static ppn_status list_scenes(Scale scale, ppn_error *error) {
    printf("Scenes, with the keys of --set at %s scale:\n", names_at(scale_names(), scale));
    const Names names = scene_builtin_names();
    for (size_t i = 0; i < names.count; i++) {
        Scene *scene;
        TRY(scene_open(&scene, names_at(names, i), error));
        SceneSetup setup;
        const ppn_status status = scene_resolve(&setup, scene, scale, NULL, 0, error);
        if (status == PPN_OK) {
            print_entry(scene_name(scene), scene_description(scene));
            print_parameters(&setup);
            scene_setup_free(&setup);
        }
        scene_close(scene);
        TRY(status);
    }
    return PPN_OK;
}

static ppn_status list_solvers(Scale scale, ppn_error *error) {
    (void)scale;
    puts("Solvers:");
    for (size_t i = 0; strategy_at(i); i++)
        print_entry(strategy_at(i)->name, strategy_at(i)->summary ? strategy_at(i)->summary : "");
    puts("Their keys and defaults, for --solver name:key=value,key=value:");
    SolverSpec defaults;
    TRY(solver_spec_parse(&defaults, "ppn", error));
    const Names keys = solver_spec_keys();
    for (size_t i = 0; i < keys.count; i++) {
        char value[NUMBER_TEXT_SIZE], setting[64];
        snprintf(setting, sizeof setting, "%s=%s", names_at(keys, i),
                 solver_spec_value(value, &defaults, i));
        print_entry(setting, solver_spec_key_help(i));
    }
    return PPN_OK;
}

static ppn_status list_experiments(Scale scale, ppn_error *error) {
    printf("Experiments, with their runs at %s scale:\n", names_at(scale_names(), scale));
    const Names names = experiment_builtin_names();
    for (size_t i = 0; i < names.count; i++) {
        Experiment *experiment;
        TRY(experiment_open(&experiment, names_at(names, i), scale, error));
        char text[256];
        snprintf(text, sizeof text, "%3zu  %s (%s)", experiment->grid.points.rows.count,
                 experiment->title, experiment->source);
        print_entry(experiment->name, text);
        experiment_close(experiment);
    }
    return PPN_OK;
}

static const struct {
    const char *name;
    ppn_status (*print)(Scale scale, ppn_error *error);
} topics[] = {
    {"scenes", list_scenes},
    {"solvers", list_solvers},
    {"experiments", list_experiments},
};

static ppn_status list(bool *failed, const Arguments *arguments, ppn_error *error) {
    *failed = false;
    Scale scale = SCALE_QUICK;
    TRY(arguments_scale(&scale, arguments, error));
    if (arguments->operands.count > 0) {
        size_t topic;
        TRY(names_lookup(&topic, NAMES_IN(topics, COUNT_OF(topics), name), "list",
                         arguments->operands.items[0], error));
        return topics[topic].print(scale, error);
    }
    for (size_t i = 0; i < COUNT_OF(topics); i++) {
        if (i > 0) putchar('\n');
        TRY(topics[i].print(scale, error));
    }
    return PPN_OK;
}

const Command list_command = {
    .name = "list",
    .operands = "[scenes|solvers|experiments]",
    .max_operands = 1,
    .summary = "Show the built-in scenes, solvers and experiments",
    .options = (const Option[]){OPTION_SCALE, {0}},
    .run = list,
};
