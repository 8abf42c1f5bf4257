// A paired run at work, as the files of this folder share it.
#ifndef PPN_PAIRED_MATCH_H
#define PPN_PAIRED_MATCH_H

#include "harness/paired/player.h"
#include "harness/paired/sample.h"
#include "harness/run/settings.h"

typedef struct Member {
    const RunRequest *request;
    Child player;
    Table steps, iterations, warnings;
    Table standing; // one row: `status`, `message` and `wall_seconds`
} Member;

typedef struct Match {
    const RunRequest *request;
    const char *folder;
    RunSettings settings;
    Table reference; // its summary.csv
    Table path;      // its steps.csv
    Sample sample;
    ARRAY(Member) members;
    int64_t turns; // that are done; a round is a drawn step, with a turn for each member
    Table segments;
} Match;

static inline bool member_plays(const Member *member) {
    return strcmp(table_text(&member->standing, 0, "status"), ppn_stop_name(PPN_CONVERGED)) == 0;
}

static inline void member_retire(Member *member, const char *status, const char *message) {
    child_stop(&member->player);
    table_set_text(&member->standing, "status", status);
    table_set_text(&member->standing, "message", message);
}

// Makes the reference's whole run with every state kept, unless the folder has it, and reads its
// tables (reference.c).
ppn_status match_run_reference(Match *match, ppn_error *error);
// Plays the turns that are left. An interrupt stops it early, with a checkpoint (turns.c).
ppn_status match_play(bool *finished, Match *match, ppn_error *error);
// Writes each member's folder (members.c).
ppn_status match_write_members(const Match *match, ppn_error *error);

#endif
