#include "harness/study/probes/replay.h"

#include "harness/study/probes/probes.h"

typedef struct Visit {
    Instant instant;
    Inspect inspect;
    Table table;
    bool done;
    ppn_status status;
} Visit;

ppn_status replay_start(void *state, const char *arguments, const ProbeView *view,
                        ppn_error *error) {
    (void)view;
    Replay *replay = state;
    char *end;
    replay->arguments = arguments;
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

ppn_status replay_on_indefinite(void *state, const ProbeView *view, int32_t iteration,
                                ppn_inspector *inspector, ppn_error *error) {
    (void)inspector;
    (void)error;
    Replay *replay = state;
    const Instant now = {view->step + 1, iteration};
    if (replay->nearest.step == 0 || is_nearer(now, replay->nearest, replay->wanted))
        replay->nearest = now;
    return PPN_OK;
}

static void stamp_rows(Visit *visit, const Inspection *inspection) {
    size_t projected = 0;
    for (size_t i = 0; i < inspection->element_count; i++) projected += inspection->projected[i];
    const char *const columns[] = {"step", "iteration", "iteration_share"};
    const double values[] = {(double)visit->instant.step, (double)visit->instant.iteration,
                             (double)projected / (double)inspection->element_count};
    char text[NUMBER_TEXT_SIZE];
    for (size_t row = 0; row < visit->table.rows.count; row++)
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            table_set_at(&visit->table, row, columns[i], number_format(text, values[i]));
}

static void visit_iteration(void *context, int32_t iteration, ppn_inspector *inspector) {
    Visit *visit = context;
    if (visit->done || iteration != visit->instant.iteration) return;
    visit->done = true;
    const size_t count = (size_t)ppn_inspect_element_count(inspector);
    double *residuals = malloc(count * sizeof *residuals);
    bool *flags = malloc(2 * count * sizeof *flags);
    visit->status = PPN_OUT_OF_MEMORY;
    if (residuals && flags) {
        ppn_inspect_elements(residuals, flags, inspector);
        const Inspection inspection = {inspector, count, residuals, flags, flags + count};
        visit->status = visit->inspect(&visit->table, &inspection);
        stamp_rows(visit, &inspection);
    }
    free(residuals);
    free(flags);
}

static bool goes_on(void *context, const ppn_iteration_record *record) {
    (void)record;
    return !((const Visit *)context)->done;
}

static ppn_status run_to_visit(Visit *visit, ppn_sim *sim, ppn_error *error) {
    const ppn_observer observer = {visit, goes_on, visit_iteration};
    for (int64_t step = 1; step <= visit->instant.step; step++) {
        ppn_result result;
        TRY(ppn_sim_step(&result, sim, step == visit->instant.step ? &observer : NULL, error));
    }
    if (!visit->done) return FAIL(error, PPN_FAILED, "the run went another way when repeated");
    if (visit->status == PPN_OUT_OF_MEMORY) return OUT_OF_MEMORY(error);
    if (visit->status != PPN_OK)
        return FAIL(error, PPN_FAILED, "the eigenvalues of the global Hessian could not be found");
    return PPN_OK;
}

ppn_status replay_finish(const Replay *replay, const char *probe, Inspect inspect,
                         const ProbeView *view, ppn_error *error) {
    if (replay->nearest.step == 0) return PPN_OK;
    ppn_sim *sim;
    TRY(ppn_sim_create(&sim, view->world, &view->request->solver.options, error));
    Visit visit = {.instant = replay->nearest, .inspect = inspect};
    ppn_status status = run_to_visit(&visit, sim, error);
    if (status == PPN_OK)
        status = table_write_in(&visit.table, view->folder,
                                probe_file(probe, replay->arguments).name, error);
    table_free(&visit.table);
    ppn_sim_destroy(sim);
    return status;
}
