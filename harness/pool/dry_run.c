#include "harness/pool/dry_run.h"

#include "harness/machine/machine.h"
#include "harness/pool/forecast.h"
#include "harness/run/pace.h"

#define LONGEST_CALIBRATION_SECONDS 0.5

static ppn_status print_cost(const Forecast *forecast, ppn_error *error) {
    // Little work is not worth a long calibration.
    const double cost = forecast_outlook(forecast, 1, 0).cpu_seconds;
    double slowness;
    TRY(pace_measure(&slowness, fmin(0.02 + cost / 1000, LONGEST_CALIBRATION_SECONDS), error));
    const Outlook outlook = forecast_outlook(forecast, slowness, 0);
    // More jobs than cores gain nothing.
    const double wall = fmax(outlook.wall_seconds, outlook.cpu_seconds / machine_cores());
    const size_t jobs =
        forecast->count < (size_t)forecast->jobs ? forecast->count : (size_t)forecast->jobs;
    const bool rough = outlook.rough_share > FORECAST_ROUGH_SHARE;
    fprintf(stderr, "on this machine: %s %s of CPU time, and %s with %zu job%s\n",
            rough ? "roughly" : "about", duration_text(outlook.cpu_seconds).text,
            duration_text(wall).text, jobs, jobs == 1 ? "" : "s");
    if (rough)
        fprintf(stderr,
                "%.0f%% of that is a guess, for runs unlike any measured one; it may be off "
                "severalfold\n",
                floor(100 * outlook.rough_share));
    return PPN_OK;
}

ppn_status dry_run(const Queue *queue, RunSettings settings, ppn_error *error) {
    if (queue->count == 0) return PPN_OK;
    for (size_t i = 0; i < queue->count; i++) puts(run_label(queue->items[i]).text);
    fflush(stdout); // so that the cost comes last where both go to one file
    Forecast forecast;
    TRY(forecast_init(&forecast, queue, settings, error));
    const ppn_status status = print_cost(&forecast, error);
    forecast_free(&forecast);
    return status;
}
