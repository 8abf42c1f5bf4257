// The run whose states the solvers of a paired run start from.
#include <signal.h>

#include "harness/io/interrupt.h"
#include "harness/paired/paired_run.h"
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
    const PairedRun *paired = context;
    RunSettings settings = paired->settings;
    settings.keep_every = 1;
    Report report = {0};
    report.status =
        run_execute(paired->request, paired->folder, settings,
                    (RunConclusion){report_success, &channel, &(bool){false}}, &report.error);
    if (report.status != PPN_OK) channel_send(channel, &report, sizeof report);
}

// In a process of its own, because its threads would keep this one from starting replayers.
static ppn_status run_apart(PairedRun *paired, ppn_error *error) {
    Process child;
    TRY(child_start(&child, run_whole, paired, error));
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

static ppn_status read_tables(PairedRun *paired, ppn_error *error) {
    const Path summary = path_of("%s/summary.csv", paired->folder);
    table_free(&paired->reference);
    table_free(&paired->path);
    if (!path_exists(summary.text)) return PPN_OK;
    TRY(table_read(&paired->reference, summary.text, error));
    return table_read(&paired->path, path_of("%s/steps.csv", paired->folder).text, error);
}

// A recording may have been asked for since.
static ppn_status has_recordings(bool *has, const PairedRun *paired, ppn_error *error) {
    const Path path = path_of("%s/run.json", paired->folder);
    SCOPED(stored_order_free) StoredOrder stored = {0};
    TRY(record_read_order(&stored, path.text, error));
    *has = strings_include(&stored.probes, &paired->request->probes);
    return PPN_OK;
}

ppn_status paired_run_reference(PairedRun *paired, ppn_error *error) {
    const Path states = states_folder(paired->folder);
    TRY(read_tables(paired, error));
    bool done = row_converged(&paired->reference, 0) && path_exists(states.text);
    if (done) TRY(has_recordings(&done, paired, error));
    if (done) return PPN_OK;
    TRY(run_apart(paired, error));
    return read_tables(paired, error);
}
