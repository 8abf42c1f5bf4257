#include "harness/run/execute.h"

#include <inttypes.h>
#include <unistd.h>

#include "harness/io/file.h"
#include "harness/io/interrupt.h"
#include "harness/io/process.h"
#include "harness/io/vtk.h"
#include "harness/io/watchdog.h"
#include "harness/run/machine.h"
#include "harness/run/probes/probes.h"

// With less work than this, a thread spends more time at barriers than it saves.
enum { DOFS_PER_THREAD = 2500 };

typedef struct Execution {
    const RunRequest *request;
    RunSettings settings;
    RunConclusion conclusion;
    SceneWorld scene;
    ProbeView view;
    Probes probes;
    ppn_status probe_status; // of a callback that the solver made
    ppn_error probe_error;
    Table steps, iterations;
    RunOutcome outcome;
    char message[512];
    ppn_status status; // of everything up to the simulation's release
    ppn_error *error;
    // With a time limit:
    Watchdog watchdog;     // armed wherever a plugin may be called
    Coordinates positions; // after the last finished step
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

static ppn_status set_up(Execution *run, const RunRequest *request, ppn_solver_options options,
                         ppn_error *error) {
    SceneWorld scene;
    TRY(scene_build(&scene, &request->setup, error));
    run->scene = scene;
    run->request = request;
    run->view = (ProbeView){.options = &request->solver.options, .world = &run->scene.world};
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
    free(run->positions.items);
    scene_world_free(&run->scene);
    table_free(&run->outcome.warnings);
    table_free(&run->steps);
    table_free(&run->iterations);
}

static bool must_stop(Execution *run) {
    if (interrupt_pending()) return true;
    run->view.out_of_time = run->watchdog.running && clock_seconds() >= run->watchdog.deadline;
    return run->view.out_of_time;
}

static bool on_iteration(void *context, const ppn_iteration_record *record) {
    Execution *run = context;
    watchdog_disarm(&run->watchdog);
    const int64_t done = run->view.step, steps = run->request->setup.steps;
    if (run->view.folder) record_iteration(&run->iterations, done + 1, record);
    progress_update(run->settings.progress, (double)done / (double)steps,
                    "step %" PRId64 "/%" PRId64 ", iteration %d, residual %.1e", done + 1, steps,
                    record->iteration, record->residual);
    const bool goes_on = run->probe_status == PPN_OK && !must_stop(run);
    watchdog_arm(&run->watchdog);
    return goes_on;
}

static void on_indefinite(void *context, int32_t iteration, ppn_inspector *inspector) {
    Execution *run = context;
    watchdog_disarm(&run->watchdog);
    if (run->probe_status == PPN_OK)
        run->probe_status =
            probes_on_indefinite(&run->probes, &run->view, iteration, inspector, &run->probe_error);
    watchdog_arm(&run->watchdog);
}

static const char *advice(const ppn_world *world, ppn_stop stop) {
    return world->quasistatic && stop != PPN_CANCELLED && stop != PPN_MAX_ITERATIONS
               ? ". Without inertia the Hessian is singular unless each body is held by three "
                 "pinned vertices that are not on one line"
               : "";
}

// `circumstance` ends the message.
static void note_time_limit(Execution *run, const char *circumstance) {
    const int64_t steps = run->request->setup.steps;
    run->view.out_of_time = true;
    run->outcome.status = STATUS_TIME_LIMIT;
    snprintf(run->message, sizeof run->message,
             "the time limit of %g s ended the run after %" PRId64 " of %" PRId64 " steps%s",
             run->settings.time_limit, run->view.step, steps, circumstance);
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

static ppn_status take_step(ppn_result *result, Execution *run, ppn_error *error) {
    const ppn_observer observer = {run, on_iteration, run->probes.count ? on_indefinite : NULL};
    if (run->watchdog.running) { // which cannot ask a simulation that is in a step
        TRY(read_positions(&run->positions, &run->view, error));
        TRY(warnings_collect(&run->outcome.warnings, &run->scene, run->view.sim, error));
    }
    watchdog_arm(&run->watchdog);
    const ppn_status status = ppn_sim_step(result, run->view.sim, &observer, error);
    watchdog_disarm(&run->watchdog);
    TRY(status);
    if (run->probe_status == PPN_OK) return PPN_OK;
    return FAIL(error, run->probe_status, "%s", run->probe_error.message);
}

static ppn_status simulate(Execution *run, ppn_error *error) {
    ppn_result result = {.stop = PPN_CONVERGED};
    TRY(probes_on_state(&run->probes, &run->view, error));
    while (run->view.step < run->request->setup.steps) {
        if (must_stop(run)) result.stop = PPN_CANCELLED;
        if (result.stop != PPN_CONVERGED) break;
        TRY(take_step(&result, run, error));
        ppn_counts_add(&run->outcome.counts, &result.counts);
        if (result.stop != PPN_CONVERGED) break;
        run->view.step++;
        const ppn_sim_state state = ppn_sim_measure(run->view.sim);
        record_step(&run->steps, &state, &result.counts);
        TRY(probes_on_state(&run->probes, &run->view, error));
    }
    run->outcome.status = ppn_stop_name(result.stop);
    run->view.out_of_time &= result.stop == PPN_CANCELLED;
    if (run->view.out_of_time)
        note_time_limit(run, "");
    else if (result.stop != PPN_CONVERGED)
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

static ppn_status write_steps(const Execution *run, ppn_error *error) {
    const char *folder = run->view.folder;
    if (!folder) return PPN_OK;
    if (run->probes.count == 0) TRY(clear_earlier_run(folder, error));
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
    return table_write_in(summary, folder, "summary.csv", error);
}

static ppn_status conclude(Execution *run, ppn_error *error) {
    run->outcome.steps = run->view.step;
    Table summary = {0};
    table_add_row(&summary);
    record_summary(&summary, run->request, &run->outcome);
    ppn_status status = table_check(&summary, error);
    if (status == PPN_OK) status = write_record(run, &summary, error);
    progress_clear(run->settings.progress);
    if (status == PPN_OK)
        status = run->conclusion.conclude(run->conclusion.context, &summary, &run->outcome, error);
    table_free(&summary);
    return status;
}

// The solver's thread cannot be stopped safely, and may be slow rather than stuck. It changes the
// vertices only as a step ends, so if they are as they were, final.vtu is of the last finished one.
static ppn_status write_steps_meanwhile(bool *step_ended, const Execution *run, ppn_error *error) {
    TRY(write_steps(run, error));
    Coordinates now = {0};
    const ppn_status status = read_positions(&now, &run->view, error);
    for (size_t i = 0; status == PPN_OK && i < now.count; i++)
        *step_ended |= now.items[i] != run->positions.items[i];
    free(now.items);
    return status;
}

// In the watchdog's thread. No exit handler may run, since the solver still uses what they free.
static void abandon(void *context) {
    Execution *run = context;
    ppn_error error = run->status == PPN_OK ? (ppn_error){{0}} : *run->error;
    ppn_status status = run->status;
    bool step_ended = false;
    if (run->view.sim) status = write_steps_meanwhile(&step_ended, run, &error);
    if (step_ended) return;
    if (status == PPN_OK) {
        note_time_limit(run, ", in a call to the solver that had not returned");
        status = conclude(run, &error);
    }
    progress_clear(run->settings.progress);
    _exit(process_exit_status(status, *run->conclusion.failed, &error));
}

static ppn_status execute(Execution *run, const RunRequest *request, const char *folder,
                          ppn_error *error) {
    const double limit = run->settings.time_limit;
    if (limit > 0)
        TRY(watchdog_start(&run->watchdog, clock_seconds() + limit, abandon, run, error));
    TRY(set_up(run, request, request->solver.options, error));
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
    TRY(warnings_collect(&run->outcome.warnings, &run->scene, run->view.sim, error));
    return write_steps(run, error);
}

// A part's `release` may hang like any other callback.
static void release_simulation(Execution *run) {
    ppn_sim *sim = run->view.sim;
    run->view.sim = NULL;
    if (!sim) return;
    watchdog_arm(&run->watchdog);
    ppn_sim_destroy(sim);
    watchdog_disarm(&run->watchdog);
}

ppn_status run_execute(const RunRequest *request, const char *folder, RunSettings settings,
                       RunConclusion conclusion, ppn_error *error) {
    Execution run = {.settings = settings, .conclusion = conclusion, .error = error};
    run.outcome = (RunOutcome){.message = run.message,
                               .measured = true,
                               .jobs = settings.jobs,
                               .time_limit = settings.time_limit};
    run.status = execute(&run, request, folder, error);
    release_simulation(&run);
    watchdog_stop(&run.watchdog);
    const ppn_status status = run.status == PPN_OK ? conclude(&run, error) : run.status;
    progress_clear(settings.progress);
    tear_down(&run);
    return status;
}

ppn_status run_check(const RunRequest *request, ppn_error *error) {
    ppn_solver_options options = request->solver.options;
    for (PartKind kind = 0; kind < PART_KINDS; kind++)
        if (solver_spec_plugin(&request->solver, kind)) options = ppn_solver_options_default();
    options.simd = request->solver.options.simd;
    Execution run = {.settings = {.threads = 1}};
    const ppn_status status = set_up(&run, request, options, error);
    tear_down(&run);
    return status;
}
