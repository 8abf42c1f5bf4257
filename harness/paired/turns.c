// The solvers of a paired run take turns at each drawn step.
#include <inttypes.h>
#include <signal.h>

#include "harness/io/interrupt.h"
#include "harness/paired/match.h"
#include "harness/run/cost.h"
#include "harness/run/execute.h"

// A player holds a whole simulation, of about 5 kB an unknown. They all stay between their turns if
// they are few or small. Otherwise each turn gets a new process, which costs its set-up.
enum { FEW_PLAYERS = 4, MOST_RESIDENT_PLAYERS = 200, MOST_RESIDENT_DOFS = 400000 };

typedef struct Play {
    Match *match;
    SceneWorld scene;
    Stage stage;
    IterationRecords records;
    double reference_share; // of the whole work
    double started, saved;  // on clock_seconds
} Play;

// ---- Checkpoints --------------------------------------------------------------------------------

static Checkpoints checkpoints_of(const Match *match) {
    return (Checkpoints){match->folder, "turn", match->settings.progress};
}

// Saves or restores, so that the tables are listed once.
static ppn_status exchange_tables(Archive *archive, Match *match, bool saving, ppn_error *error) {
    for (size_t m = 0; m < match->members.count; m++) {
        Member *member = &match->members.items[m];
        const struct {
            const char *name;
            Table *table;
        } tables[] = {{"steps", &member->steps},
                      {"iterations", &member->iterations},
                      {"warnings", &member->warnings},
                      {"standing", &member->standing}};
        for (size_t i = 0; i < COUNT_OF(tables); i++) {
            char name[64];
            snprintf(name, sizeof name, "solver %zu %s", m + 1, tables[i].name);
            TRY(saving ? archive_add_table(archive, name, tables[i].table, error)
                       : archive_get_table(tables[i].table, archive, name, error));
        }
    }
    return saving ? archive_add_table(archive, "sittings", &match->segments, error)
                  : archive_get_table(&match->segments, archive, "sittings", error);
}

static void save(Play *play) {
    Match *match = play->match;
    Archive archive = {0};
    ppn_error error;
    if (archive_add(&archive, "turns", &match->turns, sizeof match->turns, &error) != PPN_OK ||
        exchange_tables(&archive, match, true, &error) != PPN_OK ||
        checkpoints_save(checkpoints_of(match), match->turns, &archive, &error) != PPN_OK)
        progress_note(match->settings.progress, "warning: no checkpoint: %s", error.message);
    archive_free(&archive);
    play->saved = clock_seconds();
}

static ppn_status resume(Match *match, ppn_error *error) {
    Archive archive;
    TRY(checkpoints_load(&archive, checkpoints_of(match), error));
    if (archive.count == 0) return PPN_OK;
    ppn_status status = archive_get(&match->turns, sizeof match->turns, &archive, "turns", error);
    if (status == PPN_OK) status = exchange_tables(&archive, match, false, error);
    archive_free(&archive);
    return status;
}

// ---- One turn -----------------------------------------------------------------------------------

static void keep_warnings(Table *warnings, const TurnReport *report) {
    for (int i = 0; i < TURN_WARNINGS; i++)
        if (*report->warnings[i].message)
            warnings_add(warnings, ppn_warning_name(turn_warnings[i]), report->warnings[i].message);
}

static void keep_turn(Member *member, Drawn drawn, const TurnReport *report,
                      const IterationRecords *records) {
    if (report->status != PPN_OK) {
        member_retire(member, "error", report->error.message);
        return;
    }
    for (size_t i = 0; i < records->count; i++)
        record_iteration(&member->iterations, drawn.step, &records->items[i]);
    if (report->result.stop != PPN_CONVERGED) {
        member_retire(member, ppn_stop_name(report->result.stop),
                      record_failure(drawn.step, &report->result).message);
        return;
    }
    record_step(&member->steps, &report->state, &report->result.counts);
    table_set_number(&member->steps, WEIGHT_COLUMN, drawn.weight);
    keep_warnings(&member->warnings, report);
}

static ppn_status collect(Play *play, Member *member, Drawn drawn, ppn_error *error) {
    bool alive;
    TurnReport report;
    TRY(player_read(&alive, &report, &play->records, &member->player, error));
    if (alive) {
        keep_turn(member, drawn, &report, &play->records);
        return PPN_OK;
    }
    const int signal_number = child_stop(&member->player);
    error_format(&report.error, "the run crashed (%s) in step %" PRId64,
                 signal_number ? strsignal(signal_number) : "it exited", drawn.step);
    member_retire(member, "crashed", report.error.message);
    return PPN_OK;
}

// Steps are as costly as they were for the reference.
static double round_cost(const Match *match, size_t round) {
    return table_number(&match->path, (size_t)match->sample.items[round].step - 1, "seconds");
}

static double cost_of_turns(const Match *match, size_t count) {
    double cost = 0;
    for (size_t i = 0; i < count; i++) cost += round_cost(match, i / match->members.count);
    return cost;
}

// An interrupt leaves the turn to be taken again.
static ppn_status take_turn(bool *taken, Play *play, Member *member, Drawn drawn,
                            ppn_error *error) {
    const double limit = play->match->settings.time_limit;
    const double began = clock_seconds() - table_number(&member->standing, 0, "wall_seconds");
    if (!member->player.id)
        TRY(player_start(&member->player, &play->stage, &member->request->solver, error));
    player_ask(&member->player, drawn.step);
    bool answered = false, late = false;
    while (!answered && !late && !interrupt_pending()) {
        answered = child_has_news(&member->player);
        late = limit > 0 && clock_seconds() - began > limit;
    }
    *taken = !interrupt_pending();
    if (!*taken) return PPN_OK;
    table_set_number(&member->standing, "wall_seconds", clock_seconds() - began);
    if (!late) return collect(play, member, drawn, error);
    ppn_error message;
    error_format(&message, "the time limit of %g s ended the run after %zu of %zu steps", limit,
                 member->steps.rows.count, play->match->sample.count);
    member_retire(member, STATUS_TIME_LIMIT, message.message);
    return PPN_OK;
}

// ---- All of them --------------------------------------------------------------------------------

static int64_t step_reached(const Match *match) {
    const size_t rounds = (size_t)match->turns / match->members.count;
    return rounds > 0 ? match->sample.items[rounds - 1].step : 0;
}

static bool players_stay(const Match *match) {
    const double players = (double)match->members.count;
    return players <= FEW_PLAYERS ||
           (players <= MOST_RESIDENT_PLAYERS &&
            players * table_number(&match->reference, 0, "dofs") <= MOST_RESIDENT_DOFS);
}

static ppn_status play_turns(bool *finished, Play *play, ppn_error *error) {
    Match *match = play->match;
    const size_t players = match->members.count, rounds = match->sample.count;
    *finished = true;
    const double all = cost_of_turns(match, players * rounds);
    double done = cost_of_turns(match, (size_t)match->turns);
    while (*finished && (size_t)match->turns < players * rounds) {
        const size_t round = (size_t)match->turns / players, place = (size_t)match->turns % players;
        const Drawn drawn = match->sample.items[round];
        Member *member = &match->members.items[turn_order(place, round, players, rounds)];
        progress_update(match->settings.progress,
                        play->reference_share + (1 - play->reference_share) * done / all,
                        "step %" PRId64 " in turns, %zu/%zu", drawn.step, round + 1, rounds);
        done += round_cost(match, round);
        if (member_plays(member)) TRY(take_turn(finished, play, member, drawn, error));
        if (!players_stay(match)) child_stop(&member->player);
        match->turns += *finished;
        segments_advance(&match->segments, step_reached(match), clock_seconds() - play->started);
        if (!*finished || clock_seconds() - play->saved >= match->settings.checkpoint) save(play);
    }
    return PPN_OK;
}

ppn_status match_play(bool *finished, Match *match, ppn_error *error) {
    Play play = {.match = match,
                 .reference_share = run_reference_share(match->request),
                 .started = clock_seconds(),
                 .saved = clock_seconds()};
    TRY(resume(match, error));
    TRY(scene_build(&play.scene, &match->request->setup, error));
    const ppn_world *world = &play.scene.world;
    play.stage = (Stage){world, match->folder, run_threads(world, match->settings)};
    segments_begin(&match->segments,
                   (Segment){step_reached(match), play.stage.threads, match->settings.jobs,
                             match->request->solver.options.simd},
                   match->settings.progress);
    if (match->turns == 0) save(&play); // a folder without a checkpoint would be started again
    const ppn_status status = play_turns(finished, &play, error);
    for (size_t i = 0; i < match->members.count; i++) child_stop(&match->members.items[i].player);
    free(play.records.items);
    scene_world_free(&play.scene);
    return status;
}
