// Writing a run's last files.
#include <inttypes.h>

#include "harness/run/execution.h"

void execution_note_time_limit(Execution *run, const char *circumstance) {
    const int64_t steps = run->last_step;
    run->view.cut_short = true;
    run->outcome.status = STATUS_TIME_LIMIT;
    snprintf(run->message, sizeof run->message,
             "the time limit of %g s ended the run after %" PRId64 " of %" PRId64 " steps%s",
             run->settings.time_limit, run->view.step, steps, circumstance);
}

ppn_status execution_write_steps(Execution *run, ppn_error *error) {
    const char *folder = run->view.folder;
    if (!folder) return PPN_OK;
    TRY(journal_copy(&run->steps.journal, folder, "steps.csv", error));
    TRY(journal_copy(&run->iterations.journal, folder, "iterations.csv", error));
    const Path path = path_of("%s/final.vtu", folder);
    return vtk_write(path.text, run->view.world, run->view.sim, false, error);
}

static ppn_status write_record(const Execution *run, const Table *summary, ppn_error *error) {
    const char *folder = run->view.folder;
    if (!folder) return PPN_OK;
    TRY(probes_finish(&run->probes, &run->view, error));
    TRY(record_write(path_of("%s/run.json", folder).text, run->request, &run->outcome, error));
    TRY(table_write_in(summary, folder, "summary.csv", error));
    return run_folder_keep(&run->folder, error);
}

ppn_status execution_conclude(Execution *run, ppn_error *error) {
    run->outcome.steps = run->view.step - run->view.first_step;
    segments_advance(&run->outcome.segments, run->view.step, clock_seconds() - run->started);
    SCOPED(table_free) Table summary = {0};
    table_add_row(&summary);
    record_summary(&summary, run->request, &run->outcome);
    const ppn_status status = write_record(run, &summary, error);
    progress_clear(run->settings.progress);
    if (status != PPN_OK && !run->view.cut_short) execution_save(run);
    TRY(status);
    if (run->view.folder) TRY(run_folder_leave(&run->folder, !run->view.cut_short, error));
    return run->conclusion.conclude(run->conclusion.context, &summary, &run->outcome, error);
}
