// A run at work, as the files that make it share it.
#ifndef PPN_RUN_EXECUTION_H
#define PPN_RUN_EXECUTION_H

#include "harness/io/journal.h"
#include "harness/io/vtk.h"
#include "harness/io/watchdog.h"
#include "harness/run/folder.h"
#include "harness/run/probes/probes.h"
#include "harness/run/settings.h"

typedef struct Execution {
    const RunRequest *request;
    RunSettings settings;
    RunConclusion conclusion;
    RunFolder folder;
    SceneWorld scene;
    ProbeView view;
    int64_t last_step;
    double share_of_work; // that the request stands for: all of it, unless turns follow
    double fraction;      // of the work, before this step
    Probes probes;
    ppn_status callback_status; // of those that the solver made
    ppn_error callback_error;
    RowJournal steps, iterations; // only with a folder
    RunOutcome outcome;
    char message[512];
    ppn_status status; // of everything up to the simulation's release
    ppn_error *error;

    double started, saved; // on clock_seconds: this segment, and its last checkpoint
    bool resumed;
    ppn_counts finished_counts; // of the finished steps
    off_t finished_iterations;  // how much of that journal is theirs

    // With a time limit:
    Watchdog watchdog; // armed wherever a plugin may be called
    bool out_of_time;
    Coordinates positions; // after the last finished step
} Execution;

// ---- resume.c -----------------------------------------------------------------------------------

// Reads the checkpoint to go on from, if the settings ask for that and the folder has one. Refuses
// that of another run.
ppn_status execution_find_checkpoint(Archive *checkpoint, Execution *run, ppn_error *error);
// Call with the simulation made and the probes started.
ppn_status execution_resume(Execution *run, const Archive *checkpoint, ppn_error *error);
// Saves the finished steps. A failure is only a warning, since the run may still get to its end.
void execution_save(Execution *run);

// ---- conclude.c ---------------------------------------------------------------------------------

// `circumstance` ends the message.
void execution_note_time_limit(Execution *run, const char *circumstance);
ppn_status execution_write_steps(Execution *run, ppn_error *error);
ppn_status execution_conclude(Execution *run, ppn_error *error);

// ---- abandon.c ----------------------------------------------------------------------------------

// Before each step under a watchdog, which cannot ask a simulation that is in a step.
void execution_prepare_to_abandon(Execution *run);
// For the watchdog: concludes, and ends the process.
void execution_abandon(void *context);

#endif
