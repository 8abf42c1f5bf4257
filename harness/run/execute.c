#include "harness/run/execute.h"

#include <inttypes.h>
#include <unistd.h>

#include "harness/io/file.h"
#include "harness/io/interrupt.h"
#include "harness/io/vtk.h"
#include "harness/run/build_info.h"
#include "harness/run/probes/probes.h"
#include "harness/run/record.h"

// With less work than this, a thread spends more time at barriers than it saves.
enum { DOFS_PER_THREAD = 2500 };

typedef struct Execution {
    const RunRequest *request;
    RunSettings settings;
    SceneWorld scene;
    ProbeView view;
    Probes probes;
    ppn_status probe_status; // of a callback that the solver made
    ppn_error probe_error;
    Table steps, iterations;
    RunOutcome outcome;
    char message[512];
} Execution;

bool run_converged(const Table *summary, size_t row) {
    return strcmp(table_text(summary, row, "status"), ppn_stop_name(PPN_CONVERGED)) == 0;
}

static int32_t choose_threads(const ppn_world *world, RunSettings settings) {
    if (settings.threads > 0) return settings.threads;
    int64_t size = 0;
    for (int32_t i = 0; i < world->body_count; i++)
        if (world->bodies[i].kind != PPN_BODY_OBSTACLE)
            size += 3 * (int64_t)world->bodies[i].mesh.vertex_count;
    const int64_t useful = size / DOFS_PER_THREAD, share = machine_cores() / settings.jobs;
    const int64_t threads = useful < share ? useful : share;
    return threads > 1 ? (int32_t)threads : 1;
}

static ppn_status set_up(Execution *run, const RunRequest *request, ppn_error *error) {
    SceneWorld scene;
    TRY(scene_build(&scene, &request->setup, error));
    run->scene = scene;
    run->request = request;
    run->view = (ProbeView){.options = &request->solver.options, .world = &run->scene.world};
    ppn_solver_options options = request->solver.options;
    run->outcome.threads = options.threads = choose_threads(&scene.world, run->settings);
    ppn_sim *sim;
    const ppn_status status = ppn_sim_create(&sim, &scene.world, &options, error);
    if (status == PPN_OK) run->view.sim = sim;
    if (status != PPN_INVALID || !error) return status;
    const char *path = scene_path(request->scene);
    return FAIL(error, status, "%s: %s", path ? path : scene_name(request->scene), error->message);
}

static void tear_down(Execution *run) {
    probes_release(&run->probes);
    if (run->view.sim) ppn_sim_destroy(run->view.sim);
    scene_world_free(&run->scene);
    table_free(&run->steps);
    table_free(&run->iterations);
}

static bool on_iteration(void *context, const ppn_iteration_record *record) {
    Execution *run = context;
    const int64_t done = run->view.step, steps = run->request->setup.steps;
    if (run->view.folder) record_iteration(&run->iterations, done + 1, record);
    progress_update(run->settings.progress, (double)done / (double)steps,
                    "step %" PRId64 "/%" PRId64 ", iteration %d, residual %.1e", done + 1, steps,
                    record->iteration, record->residual);
    return run->probe_status == PPN_OK && !interrupt_pending();
}

static void on_indefinite(void *context, int32_t iteration, ppn_inspector *inspector) {
    Execution *run = context;
    if (run->probe_status == PPN_OK)
        run->probe_status =
            probes_on_indefinite(&run->probes, &run->view, iteration, inspector, &run->probe_error);
}

static const char *advice(const ppn_world *world, ppn_stop stop) {
    return world->quasistatic && stop != PPN_CANCELLED && stop != PPN_MAX_ITERATIONS
               ? ". Without inertia the Hessian is singular unless each body is held by three "
                 "pinned vertices that are not on one line"
               : "";
}

static ppn_status simulate(Execution *run, ppn_error *error) {
    const ppn_observer observer = {run, on_iteration, run->probes.count ? on_indefinite : NULL};
    ppn_result result = {.stop = PPN_CONVERGED};
    TRY(probes_on_state(&run->probes, &run->view, error));
    while (run->view.step < run->request->setup.steps) {
        if (interrupt_pending()) result.stop = PPN_CANCELLED;
        if (result.stop != PPN_CONVERGED) break;
        TRY(ppn_sim_step(&result, run->view.sim, &observer, error));
        if (run->probe_status != PPN_OK)
            return FAIL(error, run->probe_status, "%s", run->probe_error.message);
        ppn_counts_add(&run->outcome.counts, &result.counts);
        if (result.stop != PPN_CONVERGED) break;
        run->view.step++;
        const ppn_sim_state state = ppn_sim_measure(run->view.sim);
        record_step(&run->steps, &state, &result.counts);
        TRY(probes_on_state(&run->probes, &run->view, error));
    }
    run->outcome.status = ppn_stop_name(result.stop);
    run->outcome.steps = run->view.step;
    if (result.stop != PPN_CONVERGED)
        snprintf(run->message, sizeof run->message,
                 "step %" PRId64 " did not converge (%s): %s; the last residual was %.3g%s",
                 run->view.step + 1, run->outcome.status, ppn_stop_description(result.stop),
                 result.residual, advice(&run->scene.world, result.stop));
    return PPN_OK;
}

// An earlier run's summary.csv goes as soon as its other files are about to be overwritten.
static ppn_status clear_earlier_run(const char *folder, ppn_error *error) {
    Path summary;
    TRY(path_format(&summary, error, "%s/summary.csv", folder));
    unlink(summary.text);
    return frames_remove(folder, error);
}

static ppn_status write_files(Execution *run, const Table *summary, ppn_error *error) {
    const char *folder = run->view.folder;
    if (run->probes.count == 0) TRY(clear_earlier_run(folder, error));
    TRY(probes_finish(&run->probes, &run->view, error));
    TRY(table_write_in(&run->steps, folder, "steps.csv", error));
    TRY(table_write_in(&run->iterations, folder, "iterations.csv", error));
    Path path;
    TRY(path_format(&path, error, "%s/final.vtu", folder));
    TRY(vtk_write(path.text, run->view.world, run->view.sim, false, error));
    TRY(path_format(&path, error, "%s/run.json", folder));
    TRY(record_write(path.text, run->request, &run->outcome, error));
    return table_write_in(summary, folder, "summary.csv", error);
}

static ppn_status execute(Execution *run, Table *summary, const RunRequest *request,
                          const char *folder, ppn_error *error) {
    TRY(set_up(run, request, error));
    for (size_t i = 0; i < run->scene.note_count; i++)
        progress_note(run->settings.progress, "note: %s", run->scene.notes[i]);
    run->view.folder = folder;
    run->outcome.dofs = ppn_sim_measure(run->view.sim).dofs;
    record_step(&run->steps, NULL, NULL);
    record_iteration(&run->iterations, 0, NULL);
    if (folder) {
        TRY(folder_create(folder, error));
        if (request->probes.count > 0) TRY(clear_earlier_run(folder, error));
        TRY(probes_start(&run->probes, strings_view(&request->probes), &run->view, error));
    }
    TRY(simulate(run, error));
    table_add_row(summary);
    record_summary(summary, request, &run->outcome);
    TRY(table_check(summary, error));
    return folder ? write_files(run, summary, error) : PPN_OK;
}

ppn_status run_execute(Table *summary, const RunRequest *request, const char *folder,
                       RunSettings settings, ppn_error *error) {
    Execution run = {.settings = settings, .outcome = {.measured = true, .jobs = settings.jobs}};
    run.outcome.message = run.message;
    const ppn_status status = execute(&run, summary, request, folder, error);
    progress_clear(settings.progress);
    tear_down(&run);
    return status;
}

ppn_status run_check(const RunRequest *request, ppn_error *error) {
    Execution run = {.settings = {.threads = 1}};
    const ppn_status status = set_up(&run, request, error);
    tear_down(&run);
    return status;
}
