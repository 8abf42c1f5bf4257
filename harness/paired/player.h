// A process that solves single time steps with one solver, each from a state that was kept.
#ifndef PPN_PAIRED_PLAYER_H
#define PPN_PAIRED_PLAYER_H

#include "harness/io/child.h"
#include "harness/run/resolved.h"

// What all players of a case share.
typedef struct Stage {
    const ppn_world *world;
    const char *folder; // of the run that kept the states
    int32_t threads;
} Stage;

// The warnings that one step can earn by itself.
enum { TURN_WARNINGS = 3 };
extern const ppn_warning turn_warnings[TURN_WARNINGS];

typedef struct TurnReport {
    ppn_status status;
    ppn_error error;
    ppn_result result;
    ppn_sim_state state;               // after the step
    ppn_error warnings[TURN_WARNINGS]; // "" where there is no cause
    size_t iteration_count;
} TurnReport;

typedef ARRAY(ppn_iteration_record) IterationRecords;

ppn_status player_start(Child *player, const Stage *stage, const SolverSpec *solver,
                        ppn_error *error);
// Has it solve this step, counted from 1. Read its answer once it has news.
void player_ask(const Child *player, int64_t step);
// Sets *alive to false if it has crashed.
ppn_status player_read(bool *alive, TurnReport *report, IterationRecords *records,
                       const Child *player, ppn_error *error);

#endif
