// The run whose states the solvers of a paired run start from.
#include <signal.h>

#include "harness/io/interrupt.h"
#include "harness/paired/match.h"
#include "harness/run/execute.h"
#include "harness/run/states.h"

typedef struct Report {
    ppn_status status;
    ppn_error error;
} Report;

static ppn_status report_success(void *context, const Table *summary, const RunOutcome *outcome,
                                 ppn_error *error) {
    (void)summary, (void)outcome, (void)error;
    channel_send(*(const int *)context, &(Report){.status = PPN_OK}, sizeof(Report));
    return PPN_OK;
}

static void run_whole(int channel, void *context) {
    const Match *match = context;
    RunSettings settings = match->settings;
    settings.keep_every = 1;
    Report report = {0};
    report.status =
        run_execute(match->request, match->folder, settings,
                    (RunConclusion){report_success, &channel, &(bool){false}}, &report.error);
    if (report.status != PPN_OK) channel_send(channel, &report, sizeof report);
}

// In a process of its own, because its threads would keep this one from starting players.
static ppn_status run_apart(Match *match, ppn_error *error) {
    Child child;
    TRY(child_start(&child, run_whole, match, error));
    for (bool told = false; !child_has_news(&child);)
        if (interrupt_pending() && !told) told = kill(child.id, SIGTERM) == 0;
    Report report;
    const bool reported = channel_receive(child.channel, &report, sizeof report);
    const int signal_number = child_stop(&child);
    if (reported && report.status == PPN_OK) return PPN_OK;
    if (reported) return FAIL(error, report.status, "%s", report.error.message);
    if (signal_number) { // without a path there is nothing to do, so this is the run's own crash
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
    return FAIL(error, PPN_FAILED, "the reference run ended without a result");
}

static ppn_status read_tables(Match *match, ppn_error *error) {
    Path summary, steps;
    TRY(path_format(&summary, error, "%s/summary.csv", match->folder));
    TRY(path_format(&steps, error, "%s/steps.csv", match->folder));
    table_free(&match->reference);
    table_free(&match->path);
    if (!path_exists(summary.text)) return PPN_OK;
    TRY(table_read(&match->reference, summary.text, error));
    return table_read(&match->path, steps.text, error);
}

// A recording may have been asked for since.
static ppn_status has_recordings(bool *has, const Match *match, ppn_error *error) {
    Path path;
    TRY(path_format(&path, error, "%s/run.json", match->folder));
    StoredOrder stored;
    const ppn_status status = record_read_order(&stored, path.text, error);
    *has = strings_include(&stored.probes, &match->request->probes);
    stored_order_free(&stored);
    return status;
}

ppn_status match_run_reference(Match *match, ppn_error *error) {
    Path states;
    TRY(states_folder(&states, match->folder, error));
    TRY(read_tables(match, error));
    bool done = run_converged(&match->reference, 0) && path_exists(states.text);
    if (done) TRY(has_recordings(&done, match, error));
    if (done) return PPN_OK;
    TRY(run_apart(match, error));
    return read_tables(match, error);
}
