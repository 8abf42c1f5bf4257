// ppn run: one scene under one solver.
#include "harness/commands/commands.h"
#include "harness/io/interrupt.h"
#include "harness/run/execute.h"
#include "harness/run/states.h"

// Without SCENE, --resume takes all from the run that it goes on with. A replay takes from the run
// that it starts from whatever the command leaves open.
static ppn_status read_earlier(StoredOrder *earlier, const Arguments *arguments, ppn_error *error) {
    const char *from = arguments_text(arguments, "from", NULL);
    const char *out = arguments_text(arguments, "out", "");
    if (!from && arguments->operands.count > 0) return PPN_OK;
    if (!from && !arguments_flag(arguments, "resume"))
        return FAIL(error, PPN_INVALID, "'ppn run' needs SCENE; try 'ppn run --help'");
    Path path;
    TRY(from ? states_folder(&path, from, error) : checkpoints_path(&path, out, "", error));
    TRY(path_format(&path, error, "%s/" RUN_REQUEST, path.text));
    if (!from && !path_exists(path.text)) TRY(path_format(&path, error, "%s/run.json", out));
    if (path_exists(path.text)) return record_read_order(earlier, path.text, error);
    if (from)
        return FAIL(error, PPN_INVALID, "%s has no states; make that run with --keep-states", from);
    return FAIL(error, PPN_INVALID, "%s has no checkpoint; name the SCENE to start with", out);
}

static ppn_status add_request(const RunRequest **request, RunList *list, StoredOrder *earlier,
                              const Arguments *arguments, ppn_error *error) {
    TRY(read_earlier(earlier, arguments, error));
    const char *scene =
        arguments->operands.count ? arguments->operands.items[0] : earlier->scene.text;
    if (arguments_flag(arguments, "scale")) strings_free(&earlier->settings);
    if (arguments_flag(arguments, "from")) strings_free(&earlier->probes);
    TRY(strings_add_all(&earlier->settings, arguments_list(arguments, "set"), error));
    if (arguments_flag(arguments, "frames")) TRY(strings_add(&earlier->probes, error, "frames"));
    RunOrder order = {.scene = scene,
                      .scale = earlier->scale,
                      .settings = strings_view(&earlier->settings),
                      .probes = strings_view(&earlier->probes)};
    TRY(arguments_scale(&order.scale, arguments, error));
    const char *solver =
        arguments_text(arguments, "solver", *earlier->solver ? earlier->solver : "ppn");
    TRY(solver_spec_parse(&order.solver, solver, error));
    return run_list_add(request, list, &order, error);
}

static ppn_status read_request(const RunRequest **request, RunList *list,
                               const Arguments *arguments, ppn_error *error) {
    if (arguments_list(arguments, "solver").count > 1)
        return FAIL(error, PPN_INVALID,
                    "'ppn run' takes one --solver; 'ppn compare' takes several");
    StoredOrder earlier = {.scale = SCALE_QUICK};
    const ppn_status status = add_request(request, list, &earlier, arguments, error);
    stored_order_free(&earlier);
    TRY(status);
    solver_spec_warn(&(*request)->solver);
    for (size_t i = 0; i < (*request)->setup.warning_count; i++)
        fprintf(stderr, "warning: %s\n", (*request)->setup.warnings[i]);
    return PPN_OK;
}

static ppn_status check_companions(const Arguments *arguments, ppn_error *error) {
    static const char *const needs[][3] = {
        {"frames", "out", "--out DIR to write them into"},
        {"keep-states", "out", "--out DIR to write them into"},
        {"checkpoint", "out", "--out DIR to write it into"},
        {"resume", "out", "--out DIR, the folder of the run to go on with"},
        {"from", "step", "--step N, the step after which to start"},
        {"step", "from", "--from DIR, the run that kept that state"},
        {"steps", "from", "--from DIR; to shorten a whole run, set its duration"},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (arguments_flag(arguments, needs[i][0]) && !arguments_flag(arguments, needs[i][1]))
            return FAIL(error, PPN_INVALID, "--%s needs %s", needs[i][0], needs[i][2]);
    Path from, out;
    if (path_absolute(&from, arguments_text(arguments, "from", ""), NULL) == PPN_OK &&
        path_absolute(&out, arguments_text(arguments, "out", ""), NULL) == PPN_OK &&
        strcmp(from.text, out.text) == 0)
        return FAIL(error, PPN_INVALID, "--out would overwrite the run that --from names");
    return PPN_OK;
}

static ppn_status read_settings(RunSettings *settings, const Arguments *arguments,
                                ppn_error *error) {
    TRY(check_companions(arguments, error));
    int32_t keep_every = 0, step = 0, step_count = 0;
    TRY(arguments_integer(&settings->threads, arguments, "threads", 1, RUN_MAX_THREADS, error));
    TRY(arguments_time_limit(&settings->time_limit, arguments, error));
    TRY(arguments_checkpoint(&settings->checkpoint, arguments, error));
    TRY(arguments_integer(&keep_every, arguments, "keep-states", 1, INT32_MAX, error));
    TRY(arguments_integer(&step, arguments, "step", 0, INT32_MAX, error));
    TRY(arguments_integer(&step_count, arguments, "steps", 1, INT32_MAX, error));
    settings->resume = arguments_flag(arguments, "resume");
    settings->keep_every = keep_every;
    settings->origin = (RunOrigin){arguments_text(arguments, "from", NULL), step};
    settings->step_count = step_count;
    return PPN_OK;
}

static void print_summary(const Table *summary) {
    for (size_t i = 0; i < summary->columns.count; i++) {
        const char *name = summary->columns.items[i], *text = table_cell(summary, 0, i);
        if (strncmp(name, "seconds", 7) == 0 || strcmp(name, "projected_share") == 0)
            printf("%s: %.4g\n", name, table_number(summary, 0, name));
        else if (names_find(NAMES_OF("cpu", "jobs", "message"), name) < 0)
            printf("%s: %s\n", name, text);
    }
    fflush(stdout);
}

typedef struct Judgement {
    bool strict, failed;
} Judgement;

static ppn_status tell(void *context, const Table *summary, const RunOutcome *outcome,
                       ppn_error *error) {
    (void)error;
    Judgement *judgement = context;
    print_summary(summary);
    const Table *warnings = &outcome->warnings;
    for (size_t row = 0; row < warnings->rows.count; row++)
        fprintf(stderr, "warning: %s: %s\n", table_text(warnings, row, "code"),
                table_text(warnings, row, "message"));
    judgement->failed = !run_converged(summary, 0);
    if (judgement->failed) fprintf(stderr, "ppn: %s\n", outcome->message);
    judgement->failed |= judgement->strict && warnings->rows.count > 0;
    return PPN_OK;
}

// Reads the summary of this very run if it came to its own end in this folder.
static ppn_status read_finished(Table *summary, Table *warnings, const RunRequest *request,
                                const char *folder, ppn_error *error) {
    Path table, record;
    TRY(path_format(&table, error, "%s/summary.csv", folder));
    TRY(path_format(&record, error, "%s/run.json", folder));
    if (!path_exists(table.text) || !path_exists(record.text)) return PPN_OK;
    StoredOrder stored;
    const ppn_status status = record_read_order(&stored, record.text, error);
    const bool same = strcmp(stored.key.hex, request->key.hex) == 0 &&
                      stored.probes.count >= request->probes.count;
    stored_order_free(&stored);
    if (status != PPN_OK || !same) return status;
    TRY(table_read(summary, table.text, error));
    const Names cut_short = NAMES_OF(STATUS_TIME_LIMIT, ppn_stop_name(PPN_CANCELLED));
    if (names_find(cut_short, table_text(summary, 0, "status")) >= 0 ||
        table_number(summary, 0, SAMPLED_COLUMN) < 1)
        table_free(summary);
    return record_read_warnings(warnings, record.text, error);
}

// So that one command can be repeated until it is done.
static ppn_status tell_if_finished(bool *finished, Judgement *judgement, const RunRequest *request,
                                   const char *folder, ppn_error *error) {
    Table summary = {0};
    RunOutcome outcome = {0};
    ppn_status status = read_finished(&summary, &outcome.warnings, request, folder, error);
    *finished = status == PPN_OK && summary.rows.count > 0;
    if (*finished) {
        fprintf(stderr, "note: the run in %s is finished already\n", folder);
        outcome.message = table_text(&summary, 0, "message");
        status = tell(judgement, &summary, &outcome, error);
    }
    table_free(&summary);
    table_free(&outcome.warnings);
    return status;
}

static ppn_status run_in(RunList *list, Judgement *judgement, const Arguments *arguments,
                         ppn_error *error) {
    Progress progress = progress_start();
    RunSettings settings = {
        .jobs = 1, .checkpoint = RUN_CHECKPOINT_SECONDS, .limit_anew = true, .progress = &progress};
    const RunRequest *request;
    TRY(read_settings(&settings, arguments, error));
    TRY(read_request(&request, list, arguments, error));
    if (settings.origin.folder && settings.origin.step >= request->setup.steps)
        return FAIL(error, PPN_INVALID, "the scene has %lld steps, so none is left after step %lld",
                    (long long)request->setup.steps, (long long)settings.origin.step);
    const char *out = arguments_text(arguments, "out", NULL);
    bool finished = false;
    if (settings.resume && !settings.origin.folder)
        TRY(tell_if_finished(&finished, judgement, request, out, error));
    if (finished) return PPN_OK;
    interrupt_catch();
    const ppn_status status = run_execute(
        request, out, settings, (RunConclusion){tell, judgement, &judgement->failed}, error);
    interrupt_release();
    return status;
}

static ppn_status run(bool *failed, const Arguments *arguments, ppn_error *error) {
    Judgement judgement = {.strict = arguments_flag(arguments, "strict")};
    RunList list = {0};
    const ppn_status status = run_in(&list, &judgement, arguments, error);
    *failed = judgement.failed;
    run_list_free(&list);
    return status;
}

const Command run_command = {
    .name = "run",
    .operands = "SCENE",
    .max_operands = 1,
    .summary = "Simulate one scene with one solver",
    .details =
        "SCENE is a built-in name or a YAML file. 'ppn list scenes' and 'ppn list solvers' show\n"
        "the keys of --set and of SPEC. Ctrl-C keeps the finished steps, and a checkpoint.\n"
        "With --from or --resume, SCENE and its settings may be left out.\n\n"
        "Example: ppn run press --solver ppn:alpha=0.9,linear=llt --set n=4 --out press",
    .options =
        (const Option[]){
            {"solver", "SPEC", "name[:key=value,...]; the default is ppn"},
            OPTION_SET,
            OPTION_SCALE,
            {"threads", "N", "by default, as many as the scene's size repays"},
            {"out", "DIR", "write the tables, final.vtu and run.json here"},
            {"frames", NULL, "write every frame too, for ParaView"},
            OPTION_TIME_LIMIT,
            OPTION_CHECKPOINT,
            {"resume", NULL, "go on from the checkpoint in --out, if there is one"},
            {"keep-states", "EVERY", "keep the state after every so many steps, for --from"},
            {"from", "DIR", "start from a state that the run in DIR kept, with any solver"},
            {"step", "N", "which one: the state after step N"},
            {"steps", "COUNT", "solve only so many steps from there"},
            {"strict", NULL, "end with status 1 if the run has a warning"},
            {0}},
    .run = run,
};
