#include "harness/pool/pool.h"

#include "harness/io/interrupt.h"
#include "harness/machine/machine.h"
#include "harness/pool/forecast.h"
#include "harness/run/cost.h"

// It does not depend on what is left to run, so that a resumed call gives comparable times.
static int32_t choose_jobs(const RunList *list, const PoolOptions *options) {
    if (options->jobs > 0 || options->mode == POOL_SLURM) return options->jobs;
    const int32_t cores = machine_cores();
    if (options->threads > 0) return cores > options->threads ? cores / options->threads : 1;
    for (size_t i = 0; i < list->requests.count; i++)
        if (list->requests.items[i]->scale == SCALE_PAPER) return 1;
    return cores;
}

// Seed by seed: if the repeats of a run followed each other, they would share the clock's drift,
// and their spread would not show it.
static int longest_first(const void *a, const void *b) {
    const RunRequest *first = *(RunRequest *const *)a, *second = *(RunRequest *const *)b;
    const double seeds[2] = {run_parameter(first, "seed"), run_parameter(second, "seed")};
    if (seeds[0] != seeds[1]) return seeds[0] < seeds[1] ? -1 : 1;
    if (first->cost != second->cost) return first->cost < second->cost ? 1 : -1;
    return (first->index > second->index) - (first->index < second->index);
}

static void find_missing(Queue *queue, const Store *store, const RunList *list,
                         const PoolOptions *options) {
    queue->count = 0;
    for (size_t i = 0; i < list->requests.count; i++) {
        RunRequest *request = list->requests.items[i];
        if (!options->afresh && store_is_final(store, request, options->time_limit)) continue;
        PUSH(queue, request);
    }
    SCOPED(table_free) Table costs = table_embedded(&builtin_costs, "costs.csv");
    for (size_t i = 0; i < queue->count; i++)
        queue->items[i]->cost = run_cost(queue->items[i], &costs);
    if (queue->count > 0 && !options->in_order)
        qsort(queue->items, queue->count, sizeof(RunRequest *), longest_first);
}

// Builds each distinct world once, so that bad input is refused before any long work.
static ppn_status check_worlds(const Queue *queue, ppn_error *error) {
    SCOPED(strings_free) Strings checked = {0}, warned = {0};
    SCOPED(progress_clear) Progress progress = progress_start();
    for (size_t i = 0; i < queue->count; i++) {
        const RunRequest *request = queue->items[i];
        if (!strings_add_new(&checked, request->setup.digest.hex)) continue;
        for (size_t k = 0; k < request->setup.warning_count; k++)
            if (strings_add_new(&warned, request->setup.warnings[k]))
                progress_note(&progress, "warning: %s", request->setup.warnings[k]);
        progress_update(&progress, (double)i / (double)queue->count, "checking the scenes");
        TRY(run_check(request, &progress, error));
    }
    return PPN_OK;
}

static ppn_status run_here(const Queue *queue, const Store *store, const char *folder,
                           RunSettings settings, const PoolOptions *options, ppn_error *error) {
    for (size_t i = 0; options->afresh && i < queue->count; i++)
        TRY(store_forget(store, queue->items[i], error));
    interrupt_catch(false);
    queue_run_here(queue, store, settings, options->scratch);
    if (interrupt_pending() && options->scratch) path_remove(folder, NULL);
    interrupt_release();
    return PPN_OK;
}

static void dry_run(const Queue *queue, RunSettings settings) {
    if (queue->count == 0) return;
    for (size_t i = 0; i < queue->count; i++) puts(run_label(queue->items[i]).text);
    fflush(stdout); // so that the cost comes last where both go to one file
    Forecast forecast;
    forecast_init(&forecast, queue, settings);
    const Outlook outlook = forecast_outlook(&forecast, 1, 0);
    free(forecast.runs);
    // More jobs than cores gain nothing.
    const double wall = fmax(outlook.wall_seconds, outlook.cpu_seconds / machine_cores());
    fprintf(stderr, "roughly %s of CPU time, and %s with %d job%s\n",
            duration_text(outlook.cpu_seconds).text, duration_text(wall).text, settings.jobs,
            settings.jobs == 1 ? "" : "s");
}

ppn_status pool_run(Store *store, const char *folder, RunList *list, const PoolOptions *options,
                    ppn_error *error) {
    SCOPED(pointer_free) Queue queue = {0};
    if (options->mode == POOL_COLLECT) return store_open(store, folder, STORE_WRITE, error);
    TRY(store_open(store, folder, STORE_READ, error));
    find_missing(&queue, store, list, options);
    if (options->mode != POOL_DRY_RUN) {
        TRY(check_worlds(&queue, error));
        TRY(store_open(store, folder, STORE_WRITE, error));
        find_missing(&queue, store, list, options);
    }
    fprintf(stderr, "%zu of %zu runs to make\n", queue.count, list->requests.count);
    const RunSettings settings = {.threads = options->threads,
                                  .jobs = choose_jobs(list, options),
                                  .time_limit = options->time_limit,
                                  .checkpoint = options->checkpoint};
    if (options->mode == POOL_SLURM)
        return queue_submit_to_slurm(&queue, store, settings, options->slurm, error);
    if (options->mode == POOL_RUN) return run_here(&queue, store, folder, settings, options, error);
    dry_run(&queue, settings);
    return PPN_OK;
}
