// ppn compare: any solvers on any scenes.
#include "harness/compare/compare.h"
#include "harness/cli/inputs.h"
#include "harness/cli/pool_options.h"
#include "harness/commands/commands.h"
#include "harness/io/figure.h"

#define DEFAULT_FOLDER "results/local/compare"

enum { MAX_RUNS = 1000000 };

static ppn_status read_solvers(Comparison *comparison, const Arguments *arguments,
                               ppn_error *error) {
    const Names specs = arguments_list(arguments, "solver");
    if (specs.count < 2)
        return FAIL(error, PPN_INVALID,
                    "'ppn compare' needs two solvers or more, as in --solver pn --solver ppn");
    RESIZE(&comparison->solvers, specs.count);
    for (size_t i = 0; i < specs.count; i++) {
        TRY(solver_spec_parse(&comparison->solvers.items[i], names_at(specs, i), error));
        solver_spec_warn(&comparison->solvers.items[i]);
    }
    return PPN_OK;
}

static bool has_parameter(const Scene *scene, const char *setting) {
    Text key = text_before(setting, "=");
    return names_find(scene_parameter_names(scene), string_trim(key.text)) >= 0;
}

// A setting skips the scenes that lack its key, unless all do: then the scene refuses it.
static ppn_status settings_for(Strings *own, const char *name, Names scenes, Names settings,
                               RunList *list, ppn_error *error) {
    for (size_t i = 0; i < settings.count; i++) {
        const char *setting = names_at(settings, i);
        Scene *scene;
        bool known = false;
        for (size_t other = 0; other < scenes.count && !known; other++) {
            TRY(run_list_scene(&scene, list, names_at(scenes, other), error));
            known = has_parameter(scene, setting);
        }
        TRY(run_list_scene(&scene, list, name, error));
        if (!known || has_parameter(scene, setting))
            strings_add(own, "%s", setting);
        else
            fprintf(stderr, "note: %s does not apply to %s\n", setting, name);
    }
    return PPN_OK;
}

// The solvers take turns, each seed starting with the next, so that drift in the machine's speed
// falls on all of them alike.
static ppn_status add_interleaved(Comparison *comparison, RunList *list, RunOrder order,
                                  size_t scene, ppn_error *error) {
    for (size_t seed = 0; seed < comparison->seed_count; seed++)
        for (size_t turn = 0; turn < comparison->solvers.count; turn++) {
            const size_t solver = (seed + turn) % comparison->solvers.count;
            order.solver = comparison->solvers.items[solver];
            const size_t index = comparison_index(comparison, scene, solver, seed);
            TRY(run_list_add_seed(&comparison->requests.items[index], list, &order, (int32_t)seed,
                                  error));
        }
    return PPN_OK;
}

static ppn_status add_paired(Comparison *comparison, RunList *list, RunOrder order, size_t scene,
                             ppn_error *error) {
    const SolverSpecs *solvers = &comparison->solvers;
    order.solver = solvers->items[0];
    order.share = comparison->share;
    order.rivals = solvers->items;
    order.rival_count = solvers->count;
    for (size_t seed = 0; seed < comparison->seed_count; seed++) {
        const RunRequest *group;
        TRY(run_list_add_seed(&group, list, &order, (int32_t)seed, error));
        for (size_t solver = 0; solver < solvers->count; solver++)
            comparison->requests.items[comparison_index(comparison, scene, solver, seed)] =
                run_member(group, &solvers->items[solver]);
    }
    return PPN_OK;
}

static ppn_status plan(Comparison *comparison, RunList *list, const Arguments *arguments,
                       ppn_error *error) {
    int32_t repeat = 1;
    RunOrder order = {0};
    TRY(arguments_integer(&repeat, arguments, "repeat", 1, MAX_SEEDS, error));
    TRY(arguments_scale(&order.scale, arguments, error));
    comparison->share = arguments_flag(arguments, "paired") ? 1 : 0;
    TRY(arguments_number(&comparison->share, arguments, "sample", RANGE_UP_TO(1), error));
    TRY(read_solvers(comparison, arguments, error));
    comparison->scenes = arguments_operands(arguments);
    comparison->seed_count = (size_t)repeat;
    const size_t total = comparison_index(comparison, comparison->scenes.count, 0, 0);
    if (total > MAX_RUNS)
        return FAIL(error, PPN_INVALID, "that is %zu runs; the limit is %d", total, MAX_RUNS);
    RESIZE(&comparison->requests, total);

    for (size_t scene = 0; scene < comparison->scenes.count; scene++) {
        order.scene = names_at(comparison->scenes, scene);
        SCOPED(strings_free) Strings settings = {0};
        TRY(settings_for(&settings, order.scene, comparison->scenes,
                         arguments_list(arguments, "set"), list, error));
        order.settings = strings_view(&settings);
        TRY((comparison->share > 0 ? add_paired : add_interleaved)(comparison, list, order, scene,
                                                                   error));
    }
    return PPN_OK;
}

static ppn_status write_tables(const Comparison *comparison, const char *folder, ppn_error *error) {
    SCOPED(table_free) Table profiles = {0}, steps = {0}, convergence = {0}, costs = {0};
    const struct {
        const char *name;
        const Table *table;
    } files[] = {{"compare.csv", &comparison->summary},     {"compare-runs.csv", &comparison->runs},
                 {"compare-profiles.csv", &profiles},       {"compare-steps.csv", &steps},
                 {"compare-convergence.csv", &convergence}, {"compare-costs.csv", &costs}};
    TRY(folder_create(folder, error));
    comparison_profiles(&profiles, comparison);
    TRY(comparison_curves(&steps, &convergence, comparison, error));
    TRY(comparison_costs(&costs, comparison, error));
    for (size_t i = 0; i < COUNT_OF(files); i++)
        TRY(table_write_in(files[i].table, folder, files[i].name, error));
    return PPN_OK;
}

static ppn_status draw_figures(const Comparison *comparison, const char *folder, ppn_error *error) {
    static const char *const scripts[] = {"compare-breakdown", "compare-convergence",
                                          "compare-profiles", "compare-costs"};
    const Path table = path_of("%s/tables/compare.csv", folder);
    // Only paired solvers have solved the same steps, as the last one needs.
    for (size_t i = 0; i < COUNT_OF(scripts) - (comparison->share == 0); i++) {
        const Path stem = path_of("%s/figures/%s", folder, scripts[i]);
        TRY(figure_draw(stem.text, scripts[i], table.text, NULL, NULL, error));
    }
    return PPN_OK;
}

static ppn_status write_results(const Comparison *comparison, Output *output, ppn_error *error) {
    TRY(write_tables(comparison, path_of("%s/tables", output->stage.text).text, error));
    const ppn_status drawn = draw_figures(comparison, output->stage.text, error);
    if (drawn != PPN_INVALID) TRY(drawn);
    TRY(output_rotate(output, PLACE_TOP, PLACE_STAGE, error));
    printf("Tables:  %s/tables\n", output->folder);
    if (drawn == PPN_OK) printf("Figures: %s/figures\n", output->folder);
    return drawn;
}

static ppn_status compare(bool *failed, Comparison *comparison, RunList *list, Output *output,
                          const Arguments *arguments, ppn_error *error) {
    PoolOptions pool;
    TRY(pool_options_read(&pool, arguments, error));
    if (pool.jobs == 0) pool.jobs = 1;
    pool.in_order = true;
    pool.afresh = !arguments_flag(arguments, "resume");
    TRY(plan(comparison, list, arguments, error));

    const char *folder = arguments_text(arguments, "out", DEFAULT_FOLDER);
    TRY(output_claim(output, folder, OUTPUT_COMPARISON, false, error));
    TRY(output_expect_rotation(output, error));
    TRY(inputs_spare(output, arguments, list, (Names){0}, error));
    TRY(pool_run(&comparison->store, folder, list, &pool, error));
    TRY(store_print_warnings(&comparison->store, list, error));
    TRY(comparison_summarise(comparison, error));
    for (size_t row = 0; row < comparison->runs.rows.count; row++)
        *failed |= !row_converged(&comparison->runs, row);
    comparison_print(comparison);
    return write_results(comparison, output, error);
}

static ppn_status compare_main(bool *failed, const Arguments *arguments, ppn_error *error) {
    Comparison comparison = {0};
    SCOPED(run_list_free) RunList list = {0};
    SCOPED(output_release) Output output = {0};
    const ppn_status status = compare(failed, &comparison, &list, &output, arguments, error);

    table_free(&comparison.spreads);
    table_free(&comparison.runs);
    table_free(&comparison.summary);
    free(comparison.solvers.items);
    free(comparison.requests.items);

    return status;
}

const Command compare_command = {
    .name = "compare",
    .operands = "SCENE...",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .summary = "Compare solvers on scenes: counts, times, convergence and final states",
    .details = "Example: ppn compare bar block --solver pn --solver ppn --solver ppn:linear=llt "
               "--repeat 3",
    .options =
        (const Option[]){
            {"solver", "SPEC", "give two or more; the first is the reference"},
            OPTION_SET,
            OPTION_SCALE,
            {"repeat", "N", "run each over N seeds, which narrows the intervals; try 5"},
            {"paired", NULL,
             "all solve the same time steps, from the first solver's states, in turns"},
            OPTION_SAMPLE,
            {"out", "DIR", "where the tables, figures and runs go (" DEFAULT_FOLDER ")"},
            {"resume", NULL, "go on with the runs in DIR, instead of timing them anew"},
            {"jobs", "N", "runs at once (1); more is quicker, but disturbs the times"},
            {"threads", "N", "for each run; by default, as many as the scene's size repays"},
            OPTION_TIME_LIMIT,
            OPTION_CHECKPOINT,
            {0}},
    .run = compare_main,
};
