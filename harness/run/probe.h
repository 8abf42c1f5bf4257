// Probes watch a run and write files of their own into its folder. Their time is not counted.
#ifndef PPN_RUN_PROBE_H
#define PPN_RUN_PROBE_H

#include "harness/run/request.h"

typedef struct ProbeView {
    const RunRequest *request;
    const ppn_world *world;
    ppn_sim *sim;
    const char *folder;
    int64_t step; // finished steps; during a step, its own number is step + 1
} ProbeView;

// Any callback may be NULL. One that fails ends the run with its error.
typedef struct Probe {
    const char *name;
    size_t state_size; // the state arrives zeroed
    // `arguments` is what follows the colon in the request, or "". It outlives the state.
    ppn_status (*start)(void *state, const char *arguments, const ProbeView *view,
                        ppn_error *error);
    // For the initial state, then after each finished step.
    ppn_status (*on_state)(void *state, const ProbeView *view, ppn_error *error);
    // As in ppn_observer.
    ppn_status (*on_indefinite)(void *state, const ProbeView *view, int32_t iteration,
                                ppn_inspector *inspector, ppn_error *error);
    // After the last step, also of a run that did not converge.
    ppn_status (*finish)(void *state, const ProbeView *view, ppn_error *error);
    // Always, even if `start` failed. Frees what the state points to.
    void (*release)(void *state);
} Probe;

// Finds the probe of "NAME" or "NAME:ARGUMENTS" in the table of probe.c.
ppn_status probe_lookup(const Probe **probe, const char *text, ppn_error *error);

// The probes of one run. A zeroed one is empty.
typedef struct ActiveProbe {
    const Probe *probe;
    void *state;
} ActiveProbe;

typedef ARRAY(ActiveProbe) Probes;

ppn_status probes_start(Probes *probes, const ProbeView *view, ppn_error *error);
ppn_status probes_on_state(const Probes *probes, const ProbeView *view, ppn_error *error);
ppn_status probes_on_indefinite(const Probes *probes, const ProbeView *view, int32_t iteration,
                                ppn_inspector *inspector, ppn_error *error);
ppn_status probes_finish(const Probes *probes, const ProbeView *view, ppn_error *error);
void probes_release(Probes *probes);

#endif
