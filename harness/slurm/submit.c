// Submits a queue as a Slurm job array, and the command's report as a job that waits for it.
#include "harness/io/process.h"
#include "harness/pool/queue.h"
#include "harness/slurm/client.h"
#include "harness/slurm/nodes.h"
#include "harness/slurm/queued.h"
#include "harness/slurm/scripts.h"
#include "harness/slurm/task.h"

// Slurm's default MaxArraySize is 1001; past this, each task takes several runs.
enum { MAX_TASKS = 1000 };

typedef struct Submitter {
    const Store *store;
    RunSettings settings;
    Path folder, report_script;
    Strings user_words; // for sbatch
    const char *cluster;
    Queued queued;
    Queue fresh; // neither done nor queued
} Submitter;

// Takes "-p gpu" as two words, as a shell would have.
static ppn_status add_user_option(Strings *argv, const char *option, ppn_error *error) {
    const size_t name = strcspn(option, " =");
    if (option[name] != ' ' || option[0] != '-') return strings_add(argv, error, "%s", option);
    TRY(strings_add(argv, error, "%.*s", (int)name, option));
    return strings_add(argv, error, "%s", option + name + strspn(option + name, " "));
}

typedef struct Submission {
    const char *script;
    const char *log;   // a pattern of sbatch's
    Names defaults;    // the user's options win over these
    const char *fixed; // and this wins over theirs; may be ""
} Submission;

// Slurm expands patterns in the whole path, also in the folder that a relative one starts from.
static ppn_status add_log_option(Strings *argv, const char *folder, const char *log,
                                 ppn_error *error) {
    char escaped[2 * sizeof(Path)], *end = escaped;
    for (; *folder; *end++ = *folder++)
        if (*folder == '%') *end++ = '%';
    return strings_add(argv, error, "--output=%.*s/%s", (int)(end - escaped), escaped, log);
}

static ppn_status build_command(Strings *argv, const Submitter *submitter,
                                const Submission *submission, ppn_error *error) {
    TRY(strings_add_all(argv, NAMES_OF("sbatch", "--parsable", "--requeue", "--open-mode=append"),
                        error));
    TRY(add_log_option(argv, submitter->folder.text, submission->log, error));
    TRY(strings_add_all(argv, submission->defaults, error));
    TRY(strings_add_all(argv, strings_view(&submitter->user_words), error));
    if (*submission->fixed) TRY(strings_add(argv, error, "%s", submission->fixed));
    return strings_add(argv, error, "%s", submission->script);
}

static ppn_status submit(long *job, const Submitter *submitter, const Submission *submission,
                         ppn_error *error) {
    Strings argv = {0};
    ProcessResult result;
    ppn_status status = build_command(&argv, submitter, submission, error);
    if (status == PPN_OK)
        status =
            process_run(&result, (const char *const *)argv.items, submitter->folder.text, error);
    strings_free(&argv);
    TRY(status);
    // Warnings may come before the line with the job's number.
    const char *line = strrchr(result.output, '\n');
    *job = strtol(line ? line + 1 : result.output, NULL, 10);
    if (result.exit_status == 0 && *job > 0) return PPN_OK;
    return FAIL(error, PPN_FAILED, "sbatch did not take %s: %s", submission->script, result.output);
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
        if (fresh && ARRAY_PUSH(&submitter->fresh, request) != PPN_OK) return OUT_OF_MEMORY(error);
        others += !fresh;
    }
    if (others > 0) printf("%zu run%s queued already\n", others, others == 1 ? " is" : "s are");
    return PPN_OK;
}

static ppn_status submit_array(Submitter *submitter, ppn_error *error) {
    const RunSettings settings = submitter->settings;
    const size_t count = submitter->fresh.count, tasks = count < MAX_TASKS ? count : MAX_TASKS;
    const char *folder = submitter->folder.text;
    Path nodes, script;
    TRY(slurm_nodes_folder(&nodes, folder, strings_view(&submitter->user_words), error));
    const ArrayScript contents = {&submitter->fresh, tasks, submitter->store->runs.text, nodes.text,
                                  settings};
    TRY(slurm_write_array_script(&script, folder, &contents, error));
    char array[64], cpus[64];
    snprintf(array, sizeof array, "--array=0-%zu", tasks - 1);
    if (settings.jobs > 0) string_append(array, sizeof array, "%%%d", settings.jobs);
    snprintf(cpus, sizeof cpus, "--cpus-per-task=%d", settings.threads > 0 ? settings.threads : 1);
    const Submission runs = {script.text, "run-%A-%a.log",
                             NAMES_OF("--job-name=ppn-runs", cpus, SLURM_EARLY_SIGNAL), array};
    long job;
    TRY(submit(&job, submitter, &runs, error));
    printf("submitted %zu run%s as job array %ld\n", count, count == 1 ? "" : "s", job);
    return strings_add(&submitter->queued.arrays, error, "%ld", job);
}

// If this fails, a report is written twice, which does no harm.
static void cancel_earlier_reports(const Submitter *submitter) {
    for (size_t i = 0; i < submitter->queued.reports.count; i++) {
        const char *const words[] = {"scancel", "--state=PENDING",
                                     submitter->queued.reports.items[i], "--clusters",
                                     submitter->cluster};
        if (slurm_call(NULL, NAMES(words, COUNT_OF(words) - (*submitter->cluster ? 0 : 2)), NULL) ==
            PPN_OK)
            printf("cancelled the same report in job %s\n", words[2]);
    }
}

static ppn_status submit_report(const Submitter *submitter, ppn_error *error) {
    const Strings *arrays = &submitter->queued.arrays;
    Path dependency = {""};
    for (size_t i = 0; i < arrays->count; i++)
        TRY(path_format(&dependency, error, "%s:%s", i ? dependency.text : "--dependency=afterany",
                        arrays->items[i]));
    const Submission report = {submitter->report_script.text, "report-%j.log",
                               NAMES_OF("--job-name=ppn-report"), dependency.text};
    long job;
    TRY(submit(&job, submitter, &report, error));
    printf("submitted the report as job %ld; scripts and logs are in %s\n", job,
           submitter->folder.text);
    cancel_earlier_reports(submitter);
    return PPN_OK;
}

static ppn_status submit_all(Submitter *submitter, const Queue *queue, SlurmOptions options,
                             ppn_error *error) {
    for (size_t i = 0; i < options.sbatch_options.count; i++)
        TRY(add_user_option(&submitter->user_words, names_at(options.sbatch_options, i), error));
    submitter->cluster = sbatch_value(strings_view(&submitter->user_words), 'M', "clusters");
    if (!*submitter->cluster && getenv("SBATCH_CLUSTERS"))
        submitter->cluster = getenv("SBATCH_CLUSTERS");

    Path *folder = &submitter->folder;
    TRY(path_format(folder, error, "%s/../slurm", submitter->store->runs.text));
    const bool has_submitted = path_exists(folder->text);
    TRY(folder_create(folder->text, error));
    TRY(path_absolute(folder, folder->text, error));
    TRY(slurm_write_report_script(&submitter->report_script, folder->text,
                                  options.collect_arguments, error));
    if (has_submitted)
        TRY(slurm_find_queued(&submitter->queued, folder->text, submitter->report_script.text,
                              submitter->cluster, error));
    TRY(enqueue_fresh(submitter, queue, error));
    if (submitter->fresh.count > 0) TRY(submit_array(submitter, error));
    return submit_report(submitter, error);
}

ppn_status queue_submit_to_slurm(const Queue *queue, const Store *store, RunSettings settings,
                                 SlurmOptions options, ppn_error *error) {
    Submitter submitter = {.store = store, .settings = settings};
    const ppn_status status = submit_all(&submitter, queue, options, error);
    strings_free(&submitter.user_words);
    queued_free(&submitter.queued);
    free(submitter.fresh.items);
    return status;
}
