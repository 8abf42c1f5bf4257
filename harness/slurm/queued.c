#include "harness/slurm/queued.h"

#include <unistd.h>

#include "harness/slurm/client.h"
#include "harness/slurm/scripts.h"

// Slurm gives a job that is ending 30 seconds by default.
enum { ENDING_SECONDS = 45 };

// Jobs are known by their scripts, since job numbers come round again.
typedef struct QueuedJob {
    char number[32], task[32], state[32];
    Path script;
} QueuedJob;

void queued_free(Queued *queued) {
    strings_free(&queued->runs);
    strings_free(&queued->arrays);
    strings_free(&queued->reports);
    *queued = (Queued){0};
}

// False unless the job's script is in `folder`.
static bool parse_job(QueuedJob *job, const char *record, const char *folder) {
    int start = 0;
    if (sscanf(record, "%31s %31s %31s %n", job->number, job->task, job->state, &start) != 3)
        return false;
    const char *script = record + start;
    const size_t length = strlen(folder);
    if (strncmp(script, folder, length) != 0 || script[length] != '/') return false;
    job->script = path_of("%.*s", (int)(length + strcspn(script + length, "\n")), script);
    return true;
}

// `tasks` keeps the table that was read last.
static ppn_status add_task(Queued *queued, Table *tasks, const QueuedJob *job, ppn_error *error) {
    const Path path = path_of("%s" ARRAY_TASKS_SUFFIX, job->script.text);
    if (!path_exists(path.text)) return PPN_OK; // a report, or the folder was emptied since
    if (!tasks->path || strcmp(tasks->path, path.text) != 0) {
        table_free(tasks);
        TRY(table_read(tasks, path.text, error));
    }
    strings_add_new(&queued->arrays, job->number);
    // In a task that is still ending, nothing can be relied on to go on.
    if (strcmp(job->state, "COMPLETING") == 0) return PPN_OK;
    for (size_t row = 0; row < tasks->rows.count; row++)
        if (strcmp(table_text(tasks, row, "task"), job->task) == 0)
            strings_add(&queued->runs, "%s", table_text(tasks, row, "run"));
    return PPN_OK;
}

static ppn_status read_jobs(Queued *queued, bool *any_ending, const char *answer,
                            const char *folder, const char *report, ppn_error *error) {
    SCOPED(table_free) Table tasks = {0};
    for (const char *record = answer; (record = slurm_next_record(record));) {
        QueuedJob job;
        if (!parse_job(&job, record, folder)) continue;
        *any_ending |= strcmp(job.state, "COMPLETING") == 0;
        if (strcmp(job.script.text, report) == 0 && strcmp(job.state, "PENDING") == 0)
            strings_add(&queued->reports, "%s", job.number);
        else
            TRY(add_task(queued, &tasks, &job, error));
    }
    return PPN_OK;
}

static ppn_status ask_squeue(char **answer, const char *cluster, ppn_error *error) {
    const Text user = text_of("--user=%lu", (unsigned long)getuid());
    const char *const format = "--format=" SLURM_RECORD "%F %K %T %o";
    return slurm_call(answer, cluster,
                      NAMES_OF("squeue", "--noheader", "--all", "--array", format, user.text),
                      error);
}

ppn_status slurm_find_queued(Queued *queued, const char *folder, const char *report,
                             const char *cluster, ppn_error *error) {
    // Until it has ended, a task that was cancelled looks like one that was requeued.
    for (int waited = 0;; waited++) {
        SCOPED(pointer_free) char *answer = NULL;
        bool any_ending = false;
        TRY(ask_squeue(&answer, cluster, error));
        TRY(read_jobs(queued, &any_ending, answer, folder, report, error));
        if (!any_ending || waited == ENDING_SECONDS) return PPN_OK;
        if (waited == 1) fputs("waiting for jobs that are ending\n", stderr);
        queued_free(queued);
        sleep(1);
    }
}
