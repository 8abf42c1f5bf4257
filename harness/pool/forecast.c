#include "harness/pool/forecast.h"

void forecast_init(Forecast *forecast, const Queue *queue, RunSettings settings) {
    *forecast = (Forecast){.jobs = settings.jobs, .time_limit = settings.time_limit};
    forecast->runs = allocated(calloc(queue->count + 1, sizeof *forecast->runs));
    forecast->count = queue->count;
    for (size_t i = 0; i < queue->count; i++) forecast->runs[i].cost = queue->items[i]->cost;
}

void forecast_start(ForecastRun *run, double now) {
    run->stage = RUN_UNDER_WAY;
    run->started = now;
}

void forecast_report(ForecastRun *run, double fraction) {
    if (!run->reported) run->first_fraction = fraction;
    run->reported = true;
    run->fraction = fraction;
}

void forecast_end(ForecastRun *run, bool whole, double now) {
    run->stage = RUN_OVER;
    run->ended = now;
    if (whole) run->fraction = 1;
}

static double seconds_spent(const ForecastRun *run, double now) {
    if (run->stage == RUN_WAITING) return 0;
    return (run->stage == RUN_OVER ? run->ended : now) - run->started;
}

double forecast_slowness(const Forecast *forecast, double now) {
    double spent = 0, estimated = 0;
    for (size_t i = 0; i < forecast->count; i++) {
        const ForecastRun *run = &forecast->runs[i];
        spent += seconds_spent(run, now);
        estimated += (run->fraction - run->first_fraction) * run->cost;
    }
    return estimated > 0 && spent >= 1 ? spent / estimated : NAN;
}

Outlook forecast_outlook(const Forecast *forecast, double slowness, double now) {
    double whole_cost = 0, cost_left = 0, cpu = 0, longest = 0;
    for (size_t i = 0; i < forecast->count; i++) {
        const ForecastRun *run = &forecast->runs[i];
        whole_cost += run->cost;
        if (run->stage == RUN_OVER) continue;
        const double cost = (1 - run->fraction) * run->cost;
        const double allowed = forecast->time_limit - seconds_spent(run, now);
        double seconds = slowness * cost;
        if (forecast->time_limit > 0 && seconds > allowed) seconds = fmax(allowed, 0);
        cost_left += cost;
        cpu += seconds;
        longest = fmax(longest, seconds);
    }
    // With the longest runs first, the jobs end nearly together, unless one run outlasts them all.
    const double shared = cpu / forecast->jobs;
    return (Outlook){.fraction_done = whole_cost > 0 ? 1 - cost_left / whole_cost : 1,
                     .cpu_seconds = cpu,
                     .wall_seconds = longest > shared ? longest : shared};
}
