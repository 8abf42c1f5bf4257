#include "harness/paired/player.h"

#include "harness/io/progress.h"
#include "harness/machine/machine.h"
#include "harness/run/states.h"

const ppn_warning turn_warnings[TURN_WARNINGS] = {PPN_WARNING_TUNNELLING, PPN_WARNING_TARGET_MISSED,
                                                  PPN_WARNING_INVERTED};

typedef struct Player {
    const Stage *stage;
    const SolverSpec *solver;
    ppn_sim *sim;
    IterationRecords records;
    bool out_of_memory;
} Player;

static bool stop_at_once(void *context, const ppn_iteration_record *record) {
    (void)context, (void)record;
    return false;
}

static bool keep_record(void *context, const ppn_iteration_record *record) {
    Player *player = context;
    player->out_of_memory |= ARRAY_PUSH(&player->records, *record) != PPN_OK;
    return !player->out_of_memory;
}

static bool has_plugin(const SolverSpec *solver) {
    for (PartKind kind = 0; kind < PART_KINDS; kind++)
        if (solver_spec_plugin(solver, kind)) return true;
    return false;
}

// In a whole run a step finds its memory allocated, and the last step's analysis done. Restoring a
// state does the built-in parts' analysis. One iteration that is thrown away does the rest.
static ppn_status warm_up(Player *player, int64_t step, ppn_error *error) {
    if (player->sim && !has_plugin(player->solver)) return PPN_OK;
    ppn_solver_options options = player->solver->options;
    options.threads = player->stage->threads;
    if (!player->sim) TRY(ppn_sim_create(&player->sim, player->stage->world, &options, error));
    TRY(states_restore(player->sim, player->stage->folder, step - 1, error));
    ppn_result result;
    return ppn_sim_step(&result, player->sim, &(ppn_observer){.on_iteration = stop_at_once}, error);
}

// Other programs take the core for whole time slices, which fall on the turns too unevenly to
// cancel. Several threads may wait for each other, so their time stays as it is.
static ppn_status step_without_waiting(ppn_result *result, Player *player, ppn_error *error) {
    const double began = clock_seconds(), waited_before = machine_waited_seconds();
    TRY(ppn_sim_step(result, player->sim, &(ppn_observer){player, keep_record, NULL}, error));
    const double waited = machine_waited_seconds() - waited_before;
    const double own_share = 1 - waited / (clock_seconds() - began);
    if (player->stage->threads > 1 || !(own_share > 0)) return PPN_OK;
    result->counts.seconds *= own_share;
    for (int phase = 0; phase < PPN_PHASE_COUNT; phase++)
        result->counts.phase_seconds[phase] *= own_share;
    return PPN_OK;
}

static ppn_status take_turn(TurnReport *report, Player *player, int64_t step) {
    ppn_error *error = &report->error;
    TRY(warm_up(player, step, error));
    TRY(states_restore(player->sim, player->stage->folder, step - 1, error));
    TRY(step_without_waiting(&report->result, player, error));
    if (player->out_of_memory) return OUT_OF_MEMORY(error);
    report->state = ppn_sim_measure(player->sim);
    for (int i = 0; i < TURN_WARNINGS; i++) {
        const char *line = ppn_sim_warning(player->sim, turn_warnings[i]);
        if (line) error_format(&report->warnings[i], "%s", line);
    }
    return PPN_OK;
}

static void play(int channel, void *context) {
    Player *player = context;
    for (int64_t step; channel_receive(channel, &step, sizeof step);) {
        TurnReport report = {0};
        player->records.count = 0;
        report.status = take_turn(&report, player, step);
        report.iteration_count = player->records.count;
        fflush(NULL); // what a plugin has printed
        channel_send(channel, &report, sizeof report);
        channel_send(channel, player->records.items,
                     sizeof *player->records.items * player->records.count);
    }
}

ppn_status player_start(Child *player, const Stage *stage, const SolverSpec *solver,
                        ppn_error *error) {
    return child_start(player, play, &(Player){.stage = stage, .solver = solver}, error);
}

void player_ask(const Child *player, int64_t step) {
    channel_send(player->channel, &step, sizeof step);
}

ppn_status player_read(bool *alive, TurnReport *report, IterationRecords *records,
                       const Child *player, ppn_error *error) {
    *alive = channel_receive(player->channel, report, sizeof *report);
    if (!*alive) return PPN_OK;
    if (ARRAY_RESIZE(records, report->iteration_count) != PPN_OK) return OUT_OF_MEMORY(error);
    *alive =
        channel_receive(player->channel, records->items, sizeof *records->items * records->count);
    return PPN_OK;
}
