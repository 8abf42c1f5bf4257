#include "harness/bench/subject.h"

#include <inttypes.h>

#define ROUGH_CG_TOLERANCE 0.5

Recipe recipe_for(const char *scene, const char *size_key, int32_t size, double duration) {
    Recipe recipe = {scene, NULL,        size_key, duration, ppn_solver_options_default(),
                     size,  SCALE_QUICK, NULL};
    recipe.options.validate = false;
    recipe.options.threads = 1;
    return recipe;
}

void recipe_choose(Recipe *recipe, const char *solver) {
    if (ppn_strategy_find(solver))
        recipe->options.strategy = ppn_strategy_find(solver);
    else
        recipe->options.method = ppn_method_find(solver);
}

ppn_status subject_open(Subject *subject, const Recipe *recipe, ppn_error *error) {
    *subject = (Subject){0};
    Text size, duration;
    const char *settings[3];
    size_t count = 0;
    if (recipe->size_key) {
        size = text_of("%s=%d", recipe->size_key, recipe->size);
        settings[count++] = size.text;
    }
    if (recipe->duration > 0) {
        duration = text_of("duration=%.3g", recipe->duration);
        settings[count++] = duration.text;
    }
    if (recipe->setting) settings[count++] = recipe->setting;
    text_append(&subject->label, "%s%s", recipe->scene,
                recipe->scale == SCALE_PAPER ? " at paper scale" : "");
    for (size_t i = 0; i < count; i++) text_append(&subject->label, " %s", settings[i]);

    TRY(recipe->text ? scene_open_text(&subject->scene, recipe->scene, recipe->text,
                                       strlen(recipe->text), error)
                     : scene_open(&subject->scene, recipe->scene, error));
    TRY(scene_resolve(&subject->setup, subject->scene, recipe->scale, settings, count, error));
    TRY(scene_build(&subject->world, &subject->setup, (Listener){0}, error));
    TRY(ppn_sim_create(&subject->sim, &subject->world.world, &recipe->options, error));
    subject->dofs = ppn_sim_measure(subject->sim).dofs;
    if (subject->setup.stand_in) text_append(&subject->label, " (stand-in)");
    return PPN_OK;
}

void subject_close(Subject *subject) {
    ppn_sim_destroy(subject->sim);
    scene_world_free(&subject->world);
    scene_setup_free(&subject->setup);
    scene_close(subject->scene);
    subject->sim = NULL;
    subject->scene = NULL;
}

ppn_status subject_step(Subject *subject, Bench *bench, ppn_error *error) {
    const int64_t step = subject->sim->step + 1, steps = subject->setup.steps;
    ppn_result result;
    const double start = omp_get_wtime();
    TRY(ppn_sim_step(&result, subject->sim, NULL, error));
    subject->wall_seconds += omp_get_wtime() - start;
    bench->unconverged = result.stop != PPN_CONVERGED;
    if (bench->unconverged)
        return FAIL(error, PPN_FAILED, "%s: step %" PRId64 " did not converge: %s",
                    subject->label.text, step, ppn_stop_description(result.stop));
    ppn_counts_add(&subject->counts, &result.counts);
    if (subject->sim->contact_count > subject->most_contacts)
        subject->most_contacts = subject->sim->contact_count;
    progress_update(&bench->progress, (double)step / (double)steps, "%s, step %" PRId64 "/%" PRId64,
                    subject->label.text, step, steps);
    return PPN_OK;
}

ppn_status subject_simulate(Subject *subject, Bench *bench, ppn_error *error) {
    while (subject->sim->step < subject->setup.steps) TRY(subject_step(subject, bench, error));
    return PPN_OK;
}

ppn_status subject_run(Subject *subject, const Recipe *recipe, Bench *bench, ppn_error *error) {
    bench->progress = progress_start();
    ppn_status status = subject_open(subject, recipe, error);
    if (status == PPN_OK) status = subject_simulate(subject, bench, error);
    subject_close(subject);
    return status;
}

ppn_status subject_run_pair(Subject pair[ENTRANTS], const Recipe recipes[ENTRANTS], Bench *bench,
                            ppn_error *error) {
    ppn_status status = PPN_OK;
    bench->progress = progress_start();
    pair[OURS] = pair[BASELINE] = (Subject){0};
    for (int i = 0; i < ENTRANTS && status == PPN_OK; i++)
        status = subject_open(&pair[i], &recipes[i], error);
    for (int64_t step = 0; status == PPN_OK && step < pair[OURS].setup.steps; step++)
        for (int i = 0; i < ENTRANTS && status == PPN_OK; i++)
            status = subject_step(&pair[(step + i) % ENTRANTS], bench, error);
    for (int i = 0; i < ENTRANTS; i++) subject_close(&pair[i]);
    return status;
}

static bool cancel(void *context, const ppn_iteration_record *record) {
    (void)context;
    (void)record;
    return false;
}

ppn_status subject_open_primed(Subject *subject, Recipe recipe, ppn_error *error) {
    recipe.options.cg_tolerance = ROUGH_CG_TOLERANCE;
    TRY(subject_open(subject, &recipe, error));
    ppn_result result;
    return ppn_sim_step(&result, subject->sim, &(ppn_observer){.on_iteration = cancel}, error);
}
