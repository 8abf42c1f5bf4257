#include "harness/run/probes/replay.h"

ppn_status replay_start(Replay *replay, const char *probe, Inspect inspect, const char *arguments,
                        ppn_error *error) {
    char *end;
    *replay = (Replay){.probe = probe, .arguments = arguments, .inspect = inspect};
    replay->wanted.step = strtoll(arguments, &end, 10);
    if (*end != '/') return FAIL(error, PPN_INVALID, "'%s' is not STEP/ITERATION", arguments);
    replay->wanted.iteration = strtoll(end + 1, NULL, 10);
    return PPN_OK;
}

// By step first, then by iteration.
static bool is_nearer(Instant a, Instant b, Instant wanted) {
    const int64_t a_steps = llabs(a.step - wanted.step), b_steps = llabs(b.step - wanted.step);
    if (a_steps != b_steps) return a_steps < b_steps;
    return llabs(a.iteration - wanted.iteration) < llabs(b.iteration - wanted.iteration);
}

static void stamp_rows(Replay *replay, const Inspection *inspection) {
    size_t projected = 0;
    for (size_t i = 0; i < inspection->element_count; i++) projected += inspection->projected[i];
    const char *const columns[] = {"step", "iteration", "iteration_share"};
    const double values[] = {(double)replay->nearest.step, (double)replay->nearest.iteration,
                             (double)projected / (double)inspection->element_count};
    char text[NUMBER_TEXT_SIZE];
    for (size_t row = 0; row < replay->table.rows.count; row++)
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            table_set_at(&replay->table, row, columns[i], number_format(text, values[i]));
}

static void visit_iteration(void *context, int32_t iteration, ppn_inspector *inspector) {
    Replay *replay = context;
    if (replay->inspected || iteration != replay->nearest.iteration) return;
    replay->inspected = true;
    const size_t count = (size_t)ppn_inspect_element_count(inspector);
    double *residuals = malloc(count * sizeof *residuals);
    bool *flags = malloc(2 * count * sizeof *flags);
    replay->status = PPN_OUT_OF_MEMORY;
    if (residuals && flags) {
        ppn_inspect_elements(residuals, flags, inspector);
        const Inspection inspection = {inspector, count, residuals, flags, flags + count};
        replay->status = replay->inspect(&replay->table, &inspection);
        stamp_rows(replay, &inspection);
    }
    free(residuals);
    free(flags);
}

static bool goes_on(void *context, const ppn_iteration_record *record) {
    (void)record;
    return !((const Replay *)context)->inspected;
}

static ppn_status run_to_visit(Replay *replay, ppn_sim *sim, ppn_error *error) {
    const ppn_observer observer = {replay, goes_on, visit_iteration};
    for (int64_t step = 1; step <= replay->nearest.step; step++) {
        ppn_result result;
        TRY(ppn_sim_step(&result, sim, step == replay->nearest.step ? &observer : NULL, error));
    }
    return PPN_OK;
}

ppn_status replay_on_indefinite(void *state, const ProbeView *view, int32_t iteration,
                                ppn_inspector *inspector, ppn_error *error) {
    (void)error;
    Replay *replay = state;
    const Instant now = {view->step + 1, iteration};
    if (replay->nearest.step == 0 || is_nearer(now, replay->nearest, replay->wanted))
        replay->nearest = now;
    if (now.step == replay->wanted.step && now.iteration == replay->wanted.iteration)
        visit_iteration(replay, iteration, inspector);
    return PPN_OK;
}

ppn_status replay_finish(void *state, const ProbeView *view, ppn_error *error) {
    Replay *replay = state;
    if (replay->nearest.step == 0 || view->out_of_time) return PPN_OK;
    if (!replay->inspected) {
        ppn_sim *sim;
        TRY(ppn_sim_create(&sim, view->world, view->options, error));
        const ppn_status status = run_to_visit(replay, sim, error);
        ppn_sim_destroy(sim);
        TRY(status);
    }
    if (!replay->inspected)
        return FAIL(error, PPN_FAILED, "the run went another way when repeated");
    if (replay->status == PPN_OUT_OF_MEMORY) return OUT_OF_MEMORY(error);
    if (replay->status != PPN_OK)
        return FAIL(error, PPN_FAILED, "the eigenvalues of the global Hessian could not be found");
    return table_write_in(&replay->table, view->folder,
                          probe_file(replay->probe, replay->arguments).name, error);
}

void replay_release(void *state) {
    table_free(&((Replay *)state)->table);
}
