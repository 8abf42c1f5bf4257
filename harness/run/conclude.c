// Writing a run's files, at its end or when the time limit has to end it from outside.
#include <inttypes.h>
#include <unistd.h>

#include "harness/io/process.h"
#include "harness/run/checkpoints.h"
#include "harness/run/execution.h"
#include "harness/run/states.h"

void execution_note_time_limit(Execution *run, const char *circumstance) {
    const int64_t steps = run->last_step;
    run->view.cut_short = true;
    run->outcome.status = STATUS_TIME_LIMIT;
    snprintf(run->message, sizeof run->message,
             "the time limit of %g s ended the run after %" PRId64 " of %" PRId64 " steps%s",
             run->settings.time_limit, run->view.step, steps, circumstance);
}

ppn_status execution_clear_folder(const Execution *run, ppn_error *error) {
    const char *folder = run->view.folder;
    Path summary;
    TRY(path_format(&summary, error, "%s/summary.csv", folder));
    unlink(summary.text);
    if (run->resumed) return atomic_sweep(folder, error);
    TRY(states_remove(folder, error));
    return frames_remove(folder, error);
}

ppn_status execution_write_steps(Execution *run, ppn_error *error) {
    const char *folder = run->view.folder;
    if (!folder) return PPN_OK;
    if (!execution_writes_early(run)) TRY(execution_clear_folder(run, error));
    TRY(table_write_in(&run->steps, folder, "steps.csv", error));
    TRY(table_write_in(&run->iterations, folder, "iterations.csv", error));
    Path path;
    TRY(path_format(&path, error, "%s/final.vtu", folder));
    return vtk_write(path.text, run->view.world, run->view.sim, false, error);
}

static ppn_status write_record(const Execution *run, const Table *summary, ppn_error *error) {
    const char *folder = run->view.folder;
    if (!folder) return PPN_OK;
    TRY(probes_finish(&run->probes, &run->view, error));
    Path path;
    TRY(path_format(&path, error, "%s/run.json", folder));
    TRY(record_write(path.text, run->request, &run->outcome, error));
    TRY(table_write_in(summary, folder, "summary.csv", error));
    return run->view.cut_short ? PPN_OK : checkpoints_remove(folder, error);
}

ppn_status execution_conclude(Execution *run, ppn_error *error) {
    run->outcome.steps = run->view.step - run->view.first_step;
    sittings_advance(&run->outcome.sittings, run->view.step, clock_seconds() - run->started);
    Table summary = {0};
    table_add_row(&summary);
    record_summary(&summary, run->request, &run->outcome);
    ppn_status status = table_check(&summary, error);
    if (status == PPN_OK) status = table_check(&run->outcome.sittings, error);
    if (status == PPN_OK) status = write_record(run, &summary, error);
    progress_clear(run->settings.progress);
    if (status == PPN_OK)
        status = run->conclusion.conclude(run->conclusion.context, &summary, &run->outcome, error);
    table_free(&summary);
    return status;
}

static ppn_status read_positions(Coordinates *positions, const ProbeView *view, ppn_error *error) {
    positions->count = 0;
    for (int32_t body = 0; body < view->world->body_count; body++) {
        const size_t start = positions->count;
        const size_t size = 3 * (size_t)view->world->bodies[body].mesh.vertex_count;
        if (ARRAY_RESIZE(positions, start + size) != PPN_OK) return OUT_OF_MEMORY(error);
        ppn_sim_vertices(positions->items + start, NULL, view->sim, body);
    }
    return PPN_OK;
}

ppn_status execution_prepare_to_abandon(Execution *run, ppn_error *error) {
    TRY(read_positions(&run->positions, &run->view, error));
    return warnings_collect(&run->outcome.warnings, &run->scene, run->view.sim, error);
}

// The solver's thread cannot be stopped safely, and may be slow rather than stuck. It changes the
// vertices only as a step ends, so if they are as they were, final.vtu is of the last finished one.
static ppn_status write_steps_meanwhile(bool *step_ended, Execution *run, ppn_error *error) {
    TRY(execution_write_steps(run, error));
    Coordinates now = {0};
    const ppn_status status = read_positions(&now, &run->view, error);
    for (size_t i = 0; status == PPN_OK && i < now.count; i++)
        *step_ended |= now.items[i] != run->positions.items[i];
    free(now.items);
    return status;
}

// In the watchdog's thread. No exit handler may run, since the solver still uses what they free.
void execution_abandon(void *context) {
    Execution *run = context;
    ppn_error error = run->status == PPN_OK ? (ppn_error){{0}} : *run->error;
    ppn_status status = run->status;
    bool step_ended = false;
    if (run->view.sim) status = write_steps_meanwhile(&step_ended, run, &error);
    if (step_ended) return;
    if (status == PPN_OK) {
        execution_note_time_limit(run, ", in a call to the solver that had not returned");
        execution_save(run);
        status = execution_conclude(run, &error);
    }
    progress_clear(run->settings.progress);
    _exit(process_exit_status(status, *run->conclusion.failed, &error));
}
