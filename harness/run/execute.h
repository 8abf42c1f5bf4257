// Making one run in this process.
#ifndef PPN_RUN_EXECUTE_H
#define PPN_RUN_EXECUTE_H

#include "harness/io/progress.h"
#include "harness/io/table.h"
#include "harness/run/request.h"

enum { RUN_MAX_THREADS = 1024 };

typedef struct RunSettings {
    int32_t threads; // 0: as many as the scene's size repays, within this job's share of the cores
    int32_t jobs;    // runs at once on this machine
    Progress *progress;
} RunSettings;

// Adds the run's row to `summary`, and writes its files into `folder` unless that is NULL. Nothing
// is written unless the scene is valid, and summary.csv comes last. An interrupt that was caught
// ends the run as "cancelled".
ppn_status run_execute(Table *summary, const RunRequest *request, const char *folder,
                       RunSettings settings, ppn_error *error);

// Builds the scene and its simulation, and drops them: whatever would refuse the run does so now.
ppn_status run_check(const RunRequest *request, ppn_error *error);

bool run_converged(const Table *summary, size_t row);

#endif
