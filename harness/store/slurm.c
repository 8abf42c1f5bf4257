// Submits a queue as a Slurm job array, and the command's report as a job that waits for it.
#include <unistd.h>

#include "harness/io/process.h"
#include "harness/store/queue.h"

// Slurm's default MaxArraySize is 1001; past this, each task takes several runs.
enum { MAX_TASKS = 1000 };

static void write_word(FILE *script, const char *text) {
    fputs(" '", script);
    for (; *text; text++)
        if (*text == '\'')
            fputs("'\\''", script);
        else
            fputc(*text, script);
    fputc('\'', script);
}

// A script goes back to the current folder, from which the options and PPN_DATA may start.
static ppn_status open_script(AtomicFile *file, const char *folder, const char *name,
                              ppn_error *error) {
    Path path, here;
    TRY(path_absolute(&here, ".", error));
    TRY(path_format(&path, error, "%s/%s", folder, name));
    TRY(atomic_open(file, path.text, error));
    // sbatch looks for #SBATCH lines only up to the first command, so no user's text can be one.
    fputs("#!/bin/sh\nset -u\ncd", file->stream);
    write_word(file->stream, here.text);
    fputs(" || exit 2\n", file->stream);
    return PPN_OK;
}

static ppn_status write_array_script(const char *folder, const Queue *queue, size_t tasks,
                                     const Store *store, const char *program, RunSettings settings,
                                     ppn_error *error) {
    AtomicFile file;
    TRY(open_script(&file, folder, "runs.sh", error));
    fputs("status=0\nrun() {\n   ", file.stream);
    write_word(file.stream, program);
    fputs(" worker", file.stream);
    write_word(file.stream, store->runs.text);
    if (settings.threads > 0)
        fprintf(file.stream, " \"$1\" --threads %d", settings.threads);
    else
        fputs(" \"$1\" --threads \"${SLURM_CPUS_PER_TASK:-1}\"", file.stream);
    char limit[NUMBER_TEXT_SIZE];
    if (settings.time_limit > 0)
        fprintf(file.stream, " --time-limit %s", number_format(limit, settings.time_limit));
    fputs(" || status=1\n}\ncase $SLURM_ARRAY_TASK_ID in\n", file.stream);
    for (size_t task = 0; task < tasks; task++) {
        fprintf(file.stream, "%zu)", task);
        for (size_t i = task; i < queue->count; i += tasks)
            fprintf(file.stream, "%s run %s", i > task ? ";" : "", queue->items[i]->name);
        fputs(" ;;\n", file.stream);
    }
    fputs("esac\nexit $status\n", file.stream);
    return atomic_commit(&file, error);
}

static ppn_status write_report_script(const char *folder, const char *program, Names arguments,
                                      ppn_error *error) {
    AtomicFile file;
    TRY(open_script(&file, folder, "report.sh", error));
    fputs("exec", file.stream);
    write_word(file.stream, program);
    for (size_t i = 0; i < arguments.count; i++) write_word(file.stream, names_at(arguments, i));
    fputc('\n', file.stream);
    return atomic_commit(&file, error);
}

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

static ppn_status build_command(Strings *argv, const Submission *submission, const char *folder,
                                Names options, ppn_error *error) {
    TRY(strings_add_all(argv, NAMES_OF("sbatch", "--parsable"), error));
    TRY(add_log_option(argv, folder, submission->log, error));
    TRY(strings_add_all(argv, submission->defaults, error));
    for (size_t i = 0; i < options.count; i++)
        TRY(add_user_option(argv, names_at(options, i), error));
    if (*submission->fixed) TRY(strings_add(argv, error, "%s", submission->fixed));
    return strings_add(argv, error, "%s", submission->script);
}

static ppn_status submit(long *job, const Submission *submission, const char *folder, Names options,
                         ppn_error *error) {
    Strings argv = {0};
    ProcessResult result;
    ppn_status status = build_command(&argv, submission, folder, options, error);
    if (status == PPN_OK)
        status = process_run(&result, (const char *const *)argv.items, folder, error);
    strings_free(&argv);
    TRY(status);
    // Warnings may come before the line with the job's number.
    const char *line = strrchr(result.output, '\n');
    *job = strtol(line ? line + 1 : result.output, NULL, 10);
    if (result.exit_status == 0 && *job > 0) return PPN_OK;
    return FAIL(error, PPN_FAILED, "sbatch did not take %s/%s: %s", folder, submission->script,
                result.output);
}

static ppn_status submit_array(long *job, const char *folder, const char *program,
                               const Queue *queue, const Store *store, RunSettings settings,
                               SlurmOptions options, ppn_error *error) {
    for (size_t i = 0; i < queue->count; i++) TRY(store_enqueue(store, queue->items[i], error));
    const size_t tasks = queue->count < MAX_TASKS ? queue->count : MAX_TASKS;
    TRY(write_array_script(folder, queue, tasks, store, program, settings, error));
    char array[64], cpus[64];
    snprintf(array, sizeof array, "--array=0-%zu", tasks - 1);
    if (settings.jobs > 0) string_append(array, sizeof array, "%%%d", settings.jobs);
    snprintf(cpus, sizeof cpus, "--cpus-per-task=%d", settings.threads > 0 ? settings.threads : 1);
    const Submission runs = {"runs.sh", "run-%A-%a.log", NAMES_OF("--job-name=ppn-runs", cpus),
                             array};
    TRY(submit(job, &runs, folder, options.sbatch_options, error));
    printf("submitted %zu run%s as job array %ld\n", queue->count, queue->count == 1 ? "" : "s",
           *job);
    return PPN_OK;
}

ppn_status queue_submit_to_slurm(const Queue *queue, const Store *store, RunSettings settings,
                                 SlurmOptions options, ppn_error *error) {
    Path folder, program;
    TRY(process_own_path(&program, error));
    TRY(path_format(&folder, error, "%s/../slurm", store->runs.text));
    TRY(folder_create(folder.text, error));
    TRY(path_absolute(&folder, folder.text, error));
    TRY(write_report_script(folder.text, program.text, options.collect_arguments, error));

    long job;
    char dependency[64] = "";
    if (queue->count > 0) {
        TRY(submit_array(&job, folder.text, program.text, queue, store, settings, options, error));
        snprintf(dependency, sizeof dependency, "--dependency=afterany:%ld", job);
    }
    const Submission report = {"report.sh", "report-%j.log", NAMES_OF("--job-name=ppn-report"),
                               dependency};
    TRY(submit(&job, &report, folder.text, options.sbatch_options, error));
    printf("submitted the report as job %ld; scripts and logs are in %s\n", job, folder.text);
    return PPN_OK;
}
