// A paired run at work, as the files of this folder share it.
#ifndef PPN_PAIRED_PAIRED_RUN_H
#define PPN_PAIRED_PAIRED_RUN_H

#include "harness/paired/replayer.h"
#include "harness/paired/sample.h"
#include "harness/run/settings.h"

typedef struct Member {
    const RunRequest *request;
    Process replayer;
    Table steps, iterations, warnings;
    Table outcome; // one row: `status`, `message` and `wall_seconds`
} Member;

typedef struct PairedRun {
    const RunRequest *request;
    const char *folder;
    RunSettings settings;
    Table reference; // its summary.csv
    Table path;      // its steps.csv
    Sample sample;
    ARRAY(Member) members;
    int64_t replays; // that are done; a round is a drawn step, which each member replays
    Table segments;
} PairedRun;

static inline void member_stop(Member *member, const char *status, const char *message) {
    child_stop(&member->replayer);
    table_set_text(&member->outcome, "status", status);
    table_set_text(&member->outcome, "message", message);
}

// Makes the reference's whole run with every state kept, unless the folder has it, and reads its
// tables (reference.c).
ppn_status paired_run_reference(PairedRun *paired, ppn_error *error);
// Makes the replays that are left. An interrupt stops it early, with a checkpoint (interleave.c).
ppn_status paired_interleave(bool *finished, PairedRun *paired, ppn_error *error);
// Writes each member's folder (members.c).
ppn_status paired_write_members(const PairedRun *paired, ppn_error *error);

#endif
