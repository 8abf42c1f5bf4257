#include "harness/slurm/scripts.h"

#include <time.h>
#include <unistd.h>

#include "harness/pool/worker.h"

static void write_word(FILE *script, const char *text) {
    SCOPED(pointer_free) char *word = shell_word(text);
    fprintf(script, " %s", word);
}

// A script goes back to the current folder, from which the options and PPN_DATA may start. With
// exec, the program gets the signals that Slurm sends to the batch shell.
static ppn_status write_script(const char *path, const ArrayScript *array, Names arguments,
                               ppn_error *error) {
    Path folder, program;
    AtomicFile file;
    TRY(path_absolute(&folder, ".", error));
    TRY(process_own_path(&program, error));
    TRY(atomic_open(&file, path, error));
    // sbatch looks for #SBATCH lines only up to the first command, so no user's text can be one.
    fputs("#!/bin/sh\nset -u\ncd", file.stream);
    write_word(file.stream, folder.text);
    fputs(array ? " || exit 2\ncase $SLURM_ARRAY_TASK_ID in\n" : " || exit 2\n", file.stream);
    for (size_t task = 0; array && task < array->tasks; task++) {
        fprintf(file.stream, "%zu) set --", task);
        for (size_t i = task; i < array->queue->count; i += array->tasks)
            fprintf(file.stream, " %s", array->queue->items[i]->name);
        fputs(" ;;\n", file.stream);
    }
    fputs(array ? "esac\nexec" : "exec", file.stream);
    write_word(file.stream, program.text);
    for (size_t i = 0; i < arguments.count; i++) write_word(file.stream, names_at(arguments, i));
    fputs(" \"$@\"\n", file.stream);
    return atomic_commit(&file, error);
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
    return write_script(path->text, array, strings_view(&words), error);
}

ppn_status slurm_write_report_script(Path *path, const char *folder, Names arguments,
                                     ppn_error *error) {
    Path here, program;
    TRY(path_absolute(&here, ".", error));
    TRY(process_own_path(&program, error));
    Hasher hasher = hasher_start();
    hasher_add_text(&hasher, here.text);
    hasher_add_text(&hasher, program.text);
    for (size_t i = 0; i < arguments.count; i++) hasher_add_text(&hasher, names_at(arguments, i));
    *path = path_of("%s/report-%.12s.sh", folder, hasher_finish(&hasher).hex);
    return path_exists(path->text) ? PPN_OK : write_script(path->text, NULL, arguments, error);
}
