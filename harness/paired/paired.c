#include "harness/paired/paired.h"

#include "harness/paired/match.h"
#include "harness/run/execute.h"
#include "harness/run/states.h"

static ppn_status seat_members(Match *match, ppn_error *error) {
    if (ARRAY_RESIZE(&match->members, match->request->members.count) != PPN_OK)
        return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < match->members.count; i++) {
        Member *member = &match->members.items[i];
        member->request = match->request->members.items[i];
        record_step(&member->steps, NULL, NULL);
        table_add_column(&member->steps, WEIGHT_COLUMN);
        record_iteration(&member->iterations, 0, NULL);
        table_add_row(&member->standing);
        table_set_text(&member->standing, "status", ppn_stop_name(PPN_CONVERGED));
        table_set_integer(&member->standing, "wall_seconds", 0);
        TRY(table_check(&member->standing, error));
    }
    return PPN_OK;
}

// By counts and by the scene, and not by the clock, so that the sample is the same every time.
static ppn_status draw_steps(Match *match, ppn_error *error) {
    const size_t count = match->path.rows.count;
    StepCost *costs = calloc(count + 1, sizeof *costs);
    if (!costs) return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < count; i++) // a step's last solve is not applied
        costs[i] = (StepCost){table_number(&match->path, i, "newton_iterations") + 1,
                              table_number(&match->path, i, "projected_hessians")};
    char digits[9];
    snprintf(digits, sizeof digits, "%.8s", match->request->setup.digest.hex);
    const ppn_status status = sample_draw(
        &match->sample, costs, count, (size_t)sample_size((int64_t)count, match->request->share),
        ldexp((double)strtoul(digits, NULL, 16), -32));
    free(costs);
    return status == PPN_OK ? PPN_OK : OUT_OF_MEMORY(error);
}

static void retire_all(Match *match) {
    const char *status = table_text(&match->reference, 0, "status"),
               *cause = table_text(&match->reference, 0, "message");
    ppn_error message;
    error_format(&message, "there is no path to replay, since under %.200s %s",
                 match->request->solver.text, cause);
    member_retire(match->members.items, status, cause);
    for (size_t i = 1; i < match->members.count; i++)
        member_retire(&match->members.items[i],
                      strcmp(status, STATUS_TIME_LIMIT) == 0 ? status : STATUS_NO_PATH,
                      message.message);
}

static bool any_member(const Match *match, Names statuses) {
    for (size_t i = 0; i < match->members.count; i++)
        if (names_find(statuses, table_text(&match->members.items[i].standing, 0, "status")) >= 0)
            return true;
    return false;
}

static ppn_status finish(const Match *match, ppn_error *error) {
    TRY(match_write_members(match, error));
    Path marker;
    TRY(path_format(&marker, error, "%s/" PAIRED_INCOMPLETE, match->folder));
    TRY(any_member(match, NAMES_OF("crashed", "error")) ? file_write(marker.text, "", 0, error)
                                                        : path_remove(marker.text, error));
    // A reference run at its time limit goes on under a longer one.
    if (strcmp(table_text(&match->reference, 0, "status"), STATUS_TIME_LIMIT) == 0) return PPN_OK;
    TRY(checkpoints_remove(match->folder, error));
    Path states;
    TRY(states_folder(&states, match->folder, error));
    return path_remove(states.text, error);
}

static ppn_status play_match(const char **status, Match *match, ppn_error *error) {
    *status = ppn_stop_name(PPN_CANCELLED);
    TRY(seat_members(match, error));
    TRY(match_run_reference(match, error));
    if (strcmp(table_text(&match->reference, 0, "status"), *status) == 0) return PPN_OK;
    bool finished = true;
    if (run_converged(&match->reference, 0)) {
        TRY(draw_steps(match, error));
        TRY(match_play(&finished, match, error));
    } else {
        retire_all(match);
    }
    if (!finished) return PPN_OK;
    *status = any_member(match, NAMES_OF(STATUS_TIME_LIMIT))
                  ? STATUS_TIME_LIMIT
                  : table_text(&match->reference, 0, "status");
    return finish(match, error);
}

static void match_free(Match *match) {
    for (size_t i = 0; i < match->members.count; i++) {
        Member *member = &match->members.items[i];
        table_free(&member->steps);
        table_free(&member->iterations);
        table_free(&member->warnings);
        table_free(&member->standing);
    }
    free(match->members.items);
    free(match->sample.items);
    table_free(&match->reference);
    table_free(&match->path);
    table_free(&match->segments);
}

ppn_status paired_execute(const RunRequest *request, const char *folder, RunSettings settings,
                          RunConclusion conclusion, ppn_error *error) {
    Match match = {.request = request, .folder = folder, .settings = settings};
    RunOutcome outcome = {.message = "", .time_limit = settings.time_limit};
    ppn_status status = play_match(&outcome.status, &match, error);
    outcome.steps = (int64_t)match.path.rows.count + match.turns;
    progress_clear(settings.progress);
    if (status == PPN_OK)
        status = conclusion.conclude(conclusion.context, &match.reference, &outcome, error);
    match_free(&match);
    return status;
}
