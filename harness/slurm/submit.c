// Submits a queue as a Slurm job array, and the command's report as a job that waits for it.
#include "harness/io/process.h"
#include "harness/pool/queue.h"
#include "harness/slurm/client.h"
#include "harness/slurm/nodes.h"
#include "harness/slurm/queued.h"
#include "harness/slurm/scripts.h"
#include "harness/slurm/task.h"

// Each task counts against a site's limits on jobs. Past this, each takes several runs.
enum { DEFAULT_TASKS = 1000 };

typedef struct Submitter {
    const Store *store;
    RunSettings settings;
    Path folder, report_script;
    SbatchOptions user;
    Queued queued;
    Queue fresh; // neither done nor queued
} Submitter;

typedef struct Submission {
    const char *script;
    const char *log;   // a pattern of sbatch's
    Names defaults;    // the user's options win over these
    const char *fixed; // and this wins over theirs; may be ""
    bool may_wait;     // for the job's end, if the user asks for that
} Submission;

// Slurm expands patterns in the whole path, also in the folder that a relative one starts from.
static void add_log_option(Strings *argv, const char *folder, const char *log) {
    char escaped[2 * sizeof(Path)], *end = escaped;
    for (; *folder; *end++ = *folder++)
        if (*folder == '%') *end++ = '%';
    strings_add(argv, "--output=%.*s/%s", (int)(end - escaped), escaped, log);
}

static void build_command(Strings *argv, const Submitter *submitter, const Submission *submission) {
    // The first variable would make an array of the report.
    strings_add_all(argv, NAMES_OF("env", "-u", "SBATCH_ARRAY_INX"));
    if (!submission->may_wait) strings_add_all(argv, NAMES_OF("-u", "SBATCH_WAIT"));
    strings_add_all(argv, NAMES_OF("sbatch", "--parsable", "--requeue", "--open-mode=append"));
    if (submission->may_wait && submitter->user.wait) strings_add(argv, "--wait");
    add_log_option(argv, submitter->folder.text, submission->log);
    strings_add_all(argv, submission->defaults);
    strings_add_all(argv, strings_view(&submitter->user.passed));
    if (*submission->fixed) strings_add(argv, "%s", submission->fixed);
    strings_add(argv, "%s", submission->script);
}

// From the line "NUMBER" or "NUMBER;CLUSTER", which warnings and --verbose surround; else 0.
static long job_number(const char *output) {
    long job = 0;
    for (const char *line = output; *line; line += strspn(line, "\n")) {
        const size_t digits = strspn(line, "0123456789");
        if (digits > 0 && digits == strcspn(line, ";\n")) job = strtol(line, NULL, 10);
        line += strcspn(line, "\n");
    }
    return job;
}

static ppn_status submit(long *job, const Submitter *submitter, const Submission *submission,
                         ppn_error *error) {
    SCOPED(strings_free) Strings argv = {0};
    ProcessResult result;
    fflush(stdout); // sbatch may wait for long
    build_command(&argv, submitter, submission);
    TRY(process_run(&result, (const char *const *)argv.items, submitter->folder.text, error));
    *job = job_number(result.output);
    if (*job == 0)
        return FAIL(error, PPN_FAILED, "sbatch did not take %s: %s", submission->script,
                    result.output);
    if (result.exit_status == 0) return PPN_OK;
    // After --wait, the exit status is the job's.
    return FAIL(error, PPN_FAILED, "job %ld ended with status %d; its log is in %s", *job,
                result.exit_status, submitter->folder.text);
}

// A queued run is submitted again only for a probe that its task may not know of.
static ppn_status enqueue_fresh(Submitter *submitter, const Queue *queue, ppn_error *error) {
    size_t others = 0;
    for (size_t i = 0; i < queue->count; i++) {
        RunRequest *request = queue->items[i];
        bool fresh = true;
        // It may have finished while Slurm was being asked.
        if (store_is_final(submitter->store, request, submitter->settings.time_limit)) continue;
        if (strings_find(&submitter->queued.runs, request->name) < 0)
            TRY(store_enqueue(submitter->store, request, error));
        else
            TRY(store_extend_request(&fresh, submitter->store, request, error));
        if (fresh) PUSH(&submitter->fresh, request);
        others += !fresh;
    }
    if (others > 0) printf("%zu run%s queued already\n", others, others == 1 ? " is" : "s are");
    return PPN_OK;
}

// The number after `key` and its "=" in Slurm's configuration, if that is less than `limit`.
static long lower_limit(long limit, const char *configuration, const char *key) {
    const char *place = configuration ? strcasestr(configuration, key) : NULL;
    if (!place) return limit;
    place += strlen(key);
    const long value = strtol(place + strspn(place, " ="), NULL, 10);
    return value < limit ? value : limit;
}

// A controller that does not answer here is left for sbatch to report.
static ppn_status count_tasks(size_t *tasks, const Submitter *submitter, ppn_error *error) {
    SCOPED(pointer_free) char *configuration = NULL;
    slurm_call(&configuration, submitter->user.cluster, NAMES_OF("scontrol", "show", "config"),
               NULL);
    long limit = submitter->user.tasks > 0 ? submitter->user.tasks : DEFAULT_TASKS;
    limit = lower_limit(limit, configuration, "\nMaxArraySize ");
    limit = lower_limit(limit, configuration, "max_array_tasks=");
    if (limit <= 0)
        return FAIL(error, PPN_INVALID,
                    "--slurm needs job arrays, but this cluster's MaxArraySize or max_array_tasks "
                    "is 0; run the command without --slurm, in a job of your own");
    *tasks = (size_t)limit;
    return PPN_OK;
}

static ppn_status submit_array(Submitter *submitter, size_t most_tasks, ppn_error *error) {
    const RunSettings settings = submitter->settings;
    const size_t count = submitter->fresh.count, tasks = count < most_tasks ? count : most_tasks;
    const long throttle = submitter->user.throttle > 0 ? submitter->user.throttle : settings.jobs;
    const char *folder = submitter->folder.text;
    Path nodes, script;
    TRY(slurm_nodes_folder(&nodes, folder, &submitter->user, error));
    const ArrayScript contents = {&submitter->fresh, tasks, submitter->store->runs.text, nodes.text,
                                  settings};
    TRY(slurm_write_array_script(&script, folder, &contents, error));
    Text array = text_of("--array=0-%zu", tasks - 1);
    if (throttle > 0) text_append(&array, "%%%ld", throttle);
    const Text cpus = text_of("--cpus-per-task=%d", settings.threads > 0 ? settings.threads : 1);
    const Submission runs = {
        script.text, "run-%A-%a.log",
        NAMES_OF("--job-name=ppn-runs", cpus.text, SLURM_EARLY_SIGNAL, array.text), "", false};
    long job;
    TRY(submit(&job, submitter, &runs, error));
    printf("submitted %zu run%s as job array %ld\n", count, count == 1 ? "" : "s", job);
    strings_add(&submitter->queued.arrays, "%ld", job);
    return PPN_OK;
}

// If this fails, a report is written twice, which does no harm.
static void cancel_earlier_reports(const Submitter *submitter) {
    for (size_t i = 0; i < submitter->queued.reports.count; i++) {
        const char *job = submitter->queued.reports.items[i];
        if (slurm_call(NULL, submitter->user.cluster, NAMES_OF("scancel", "--state=PENDING", job),
                       NULL) == PPN_OK)
            printf("cancelled the same report in job %s\n", job);
    }
}

static ppn_status submit_report(const Submitter *submitter, ppn_error *error) {
    const Strings *arrays = &submitter->queued.arrays;
    Path dependency = {""};
    for (size_t i = 0; i < arrays->count; i++)
        dependency =
            path_of("%s:%s", i ? dependency.text : "--dependency=afterany", arrays->items[i]);
    const Submission report = {submitter->report_script.text, "report-%j.log",
                               NAMES_OF("--job-name=ppn-report"), dependency.text, true};
    long job;
    TRY(submit(&job, submitter, &report, error));
    printf("submitted the report as job %ld; scripts and logs are in %s\n", job,
           submitter->folder.text);
    cancel_earlier_reports(submitter);
    return PPN_OK;
}

static ppn_status submit_all(Submitter *submitter, const Queue *queue, SlurmOptions options,
                             ppn_error *error) {
    size_t most_tasks;
    TRY(sbatch_options_read(&submitter->user, options.sbatch_options, error));
    TRY(count_tasks(&most_tasks, submitter, error));
    Path *folder = &submitter->folder;
    *folder = path_of("%s/../slurm", submitter->store->runs.text);
    const bool has_submitted = path_exists(folder->text);
    TRY(folder_create(folder->text, error));
    TRY(path_absolute(folder, folder->text, error));
    TRY(slurm_write_report_script(&submitter->report_script, folder->text,
                                  options.collect_arguments, error));
    if (has_submitted)
        TRY(slurm_find_queued(&submitter->queued, folder->text, submitter->report_script.text,
                              submitter->user.cluster, error));
    TRY(enqueue_fresh(submitter, queue, error));
    if (submitter->fresh.count > 0) TRY(submit_array(submitter, most_tasks, error));
    output_release(options.output);
    return submit_report(submitter, error);
}

ppn_status queue_submit_to_slurm(const Queue *queue, const Store *store, RunSettings settings,
                                 SlurmOptions options, ppn_error *error) {
    Submitter submitter = {.store = store, .settings = settings};
    const ppn_status status = submit_all(&submitter, queue, options, error);
    sbatch_options_free(&submitter.user);
    queued_free(&submitter.queued);
    free(submitter.fresh.items);
    return status;
}
