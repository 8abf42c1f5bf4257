// How long a queue of runs will take: from their estimates, and from how those have held so far.
#ifndef PPN_POOL_FORECAST_H
#define PPN_POOL_FORECAST_H

#include "harness/pool/queue.h"

typedef enum RunStage { RUN_WAITING, RUN_UNDER_WAY, RUN_OVER } RunStage;

typedef struct ForecastRun {
    double cost;
    double started, ended;
    double first_fraction, fraction; // the first is above 0 if it went on from a checkpoint
    RunStage stage;
    bool reported;
} ForecastRun;

// It reads no clock: each `now` is the caller's, in seconds.
typedef struct Forecast {
    ForecastRun *runs; // as in the queue; release them with free()
    size_t count;
    int32_t jobs;
    double time_limit;
} Forecast;

void forecast_init(Forecast *forecast, const Queue *queue, RunSettings settings);

void forecast_start(ForecastRun *run, double now);
void forecast_report(ForecastRun *run, double fraction);
// A run that is not `whole` stopped at the fraction that it last reported.
void forecast_end(ForecastRun *run, bool whole, double now);

// What is still to do.
typedef struct Outlook {
    double fraction_done;
    double cpu_seconds, wall_seconds;
} Outlook;

// The time that the runs have taken, over their estimates. NaN until they have done enough to tell.
double forecast_slowness(const Forecast *forecast, double now);
Outlook forecast_outlook(const Forecast *forecast, double slowness, double now);

#endif
