// Inspecting the indefinite iteration that lies nearest to a wanted one. Unless it is that very
// one, this shows only at the end, so its time step is solved again from the state before it.
#ifndef PPN_PROBES_REPLAY_H
#define PPN_PROBES_REPLAY_H

#include "harness/io/table.h"
#include "harness/run/probes/probe.h"

typedef struct Instant {
    int64_t step, iteration; // both from 1
} Instant;

typedef struct Inspection {
    ppn_inspector *inspector;
    size_t element_count;
    const double *residuals;
    const bool *projected; // by the run's strategy
    bool *selection;       // scratch, one for each element
} Inspection;

// The table of a probe that is given by what it does with such an iteration.
#define REPLAY_PROBE(probe_name, inspect_iteration)                                                \
    {                                                                                              \
        .name = (probe_name), .state_size = sizeof(Replay), .inspect = (inspect_iteration),        \
        .start = replay_start, .on_indefinite = replay_on_indefinite, .finish = replay_finish,     \
        .save = replay_save, .restore = replay_restore, .release = replay_release                  \
    }

// The state of a probe that uses the callbacks below.
typedef struct Replay {
    const Probe *probe;
    const char *arguments;
    Instant wanted, nearest; // `nearest` is zero until a solve fails
    SimState before;         // the step of `nearest`
    bool inspected;
    ppn_status status; // of the inspection
    Table table;
} Replay;

ppn_status replay_start(void *state, const Probe *probe, const char *arguments,
                        const ProbeView *view, ppn_error *error);
void replay_on_indefinite(void *state, const ProbeView *view, int32_t iteration,
                          ppn_inspector *inspector);
// Writes the probe's file: the rows of `inspect`, each with the `step`, the `iteration` and the
// `iteration_share` that the strategy projected. No file if no solve ever failed.
ppn_status replay_finish(void *state, const ProbeView *view, ppn_error *error);
ppn_status replay_save(void *state, Archive *archive, const char *probe, ppn_error *error);
ppn_status replay_restore(void *state, const Archive *archive, const char *probe,
                          const ProbeView *view, ppn_error *error);
void replay_release(void *state);

#endif
