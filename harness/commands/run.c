// ppn run: one scene under one solver.
#include "harness/commands/commands.h"
#include "harness/io/interrupt.h"
#include "harness/run/execute.h"

static ppn_status read_request(const RunRequest **request, RunList *list,
                               const Arguments *arguments, ppn_error *error) {
    const char *const frames[] = {"frames"};
    RunOrder order = {.scene = arguments->operands.items[0],
                      .settings = arguments_list(arguments, "set"),
                      .probes = NAMES(frames, arguments_flag(arguments, "frames"))};
    if (order.probes.count > 0 && !arguments_flag(arguments, "out"))
        return FAIL(error, PPN_INVALID, "--frames needs --out DIR to write them into");
    if (arguments_list(arguments, "solver").count > 1)
        return FAIL(error, PPN_INVALID,
                    "'ppn run' takes one --solver; 'ppn compare' takes several");
    TRY(arguments_scale(&order.scale, arguments, error));
    TRY(solver_spec_parse(&order.solver, arguments_text(arguments, "solver", "ppn"), error));
    TRY(run_list_add(request, list, &order, error));
    solver_spec_warn(&order.solver);
    for (size_t i = 0; i < (*request)->setup.warning_count; i++)
        fprintf(stderr, "warning: %s\n", (*request)->setup.warnings[i]);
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

static ppn_status run(bool *failed, const Arguments *arguments, ppn_error *error) {
    Progress progress = progress_start();
    RunSettings settings = {.jobs = 1, .progress = &progress};
    TRY(arguments_integer(&settings.threads, arguments, "threads", 1, RUN_MAX_THREADS, error));
    TRY(arguments_time_limit(&settings.time_limit, arguments, error));
    Judgement judgement = {.strict = arguments_flag(arguments, "strict")};
    RunList list = {0};
    const RunRequest *request;
    ppn_status status = read_request(&request, &list, arguments, error);
    interrupt_catch();
    if (status == PPN_OK)
        status = run_execute(request, arguments_text(arguments, "out", NULL), settings,
                             (RunConclusion){tell, &judgement, &judgement.failed}, error);
    *failed = judgement.failed;
    interrupt_release();
    run_list_free(&list);
    return status;
}

const Command run_command = {
    .name = "run",
    .operands = "SCENE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Simulate one scene with one solver",
    .details =
        "SCENE is a built-in name or a YAML file. 'ppn list scenes' and 'ppn list solvers' show\n"
        "the keys of --set and of SPEC. Ctrl-C keeps the finished steps.\n\n"
        "Example: ppn run press --solver ppn:alpha=0.9,linear=llt --set n=4 --out press",
    .options = (const Option[]){{"solver", "SPEC", "name[:key=value,...]; the default is ppn"},
                                OPTION_SET,
                                OPTION_SCALE,
                                {"threads", "N", "by default, as many as the scene's size repays"},
                                {"out", "DIR", "write the tables, final.vtu and run.json here"},
                                {"frames", NULL, "write every frame too, for ParaView"},
                                OPTION_TIME_LIMIT,
                                {"strict", NULL, "end with status 1 if the run has a warning"},
                                {0}},
    .run = run,
};
