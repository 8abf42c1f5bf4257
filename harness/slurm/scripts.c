#include "harness/slurm/scripts.h"

#include <time.h>
#include <unistd.h>

#include "harness/pool/worker.h"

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
typedef struct Caller {
    Path folder, program;
} Caller;

static ppn_status find_caller(Caller *caller, ppn_error *error) {
    TRY(path_absolute(&caller->folder, ".", error));
    return process_own_path(&caller->program, error);
}

static ppn_status open_script(AtomicFile *file, const char *path, const Caller *caller,
                              ppn_error *error) {
    TRY(atomic_open(file, path, error));
    // sbatch looks for #SBATCH lines only up to the first command, so no user's text can be one.
    fputs("#!/bin/sh\nset -u\ncd", file->stream);
    write_word(file->stream, caller->folder.text);
    fputs(" || exit 2\n", file->stream);
    return PPN_OK;
}

static ppn_status write_tasks(const char *script, const ArrayScript *array, ppn_error *error) {
    const Path path = path_of("%s" ARRAY_TASKS_SUFFIX, script);
    SCOPED(table_free) Table tasks = {0};
    for (size_t i = 0; i < array->queue->count; i++) {
        table_add_row(&tasks);
        table_set_integer(&tasks, "task", (int64_t)(i % array->tasks));
        table_set_text(&tasks, "run", array->queue->items[i]->name);
    }
    return table_write(&tasks, path.text, error);
}

// With exec, the program gets the signals that Slurm sends to the batch shell.
static void write_call(FILE *script, const Caller *caller, Names arguments) {
    fputs("exec", script);
    write_word(script, caller->program.text);
    for (size_t i = 0; i < arguments.count; i++) write_word(script, names_at(arguments, i));
    fputs(" \"$@\"\n", script);
}

static ppn_status write_array(const char *path, const ArrayScript *array, Names arguments,
                              ppn_error *error) {
    Caller caller;
    AtomicFile file;
    TRY(find_caller(&caller, error));
    TRY(open_script(&file, path, &caller, error));
    fputs("case $SLURM_ARRAY_TASK_ID in\n", file.stream);
    for (size_t task = 0; task < array->tasks; task++) {
        fprintf(file.stream, "%zu) set --", task);
        for (size_t i = task; i < array->queue->count; i += array->tasks)
            fprintf(file.stream, " %s", array->queue->items[i]->name);
        fputs(" ;;\n", file.stream);
    }
    fputs("esac\n", file.stream);
    write_call(file.stream, &caller, arguments);
    return atomic_commit(&file, error);
}

ppn_status slurm_write_array_script(Path *path, const char *folder, const ArrayScript *array,
                                    ppn_error *error) {
    // The name is what ties a queued job to its runs, so it must be new even in an emptied folder.
    char stamp[32];
    struct tm now;
    strftime(stamp, sizeof stamp, "%Y%m%d-%H%M%S", gmtime_r(&(time_t){time(NULL)}, &now));
    *path = path_of("%s/runs-%s-%ld.sh", folder, stamp, (long)getpid());
    TRY(write_tasks(path->text, array, error));
    SCOPED(strings_free) Strings words = {0};
    strings_add_all(&words, NAMES_OF("worker", array->runs, "--task", array->nodes));
    worker_add_options(&words, array->settings);
    return write_array(path->text, array, strings_view(&words), error);
}

ppn_status slurm_write_report_script(Path *path, const char *folder, Names arguments,
                                     ppn_error *error) {
    Caller caller;
    TRY(find_caller(&caller, error));
    Hasher hasher = hasher_start();
    hasher_add_text(&hasher, caller.folder.text);
    hasher_add_text(&hasher, caller.program.text);
    for (size_t i = 0; i < arguments.count; i++) hasher_add_text(&hasher, names_at(arguments, i));
    *path = path_of("%s/report-%.12s.sh", folder, hasher_finish(&hasher).hex);
    if (path_exists(path->text)) return PPN_OK;
    AtomicFile file;
    TRY(open_script(&file, path->text, &caller, error));
    write_call(file.stream, &caller, arguments);
    return atomic_commit(&file, error);
}
