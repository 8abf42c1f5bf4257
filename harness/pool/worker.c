#include "harness/pool/worker.h"

void worker_add_options(Strings *words, RunSettings settings) {
    strings_add(words, "--threads=%d", settings.threads);
    strings_add(words, "--checkpoint=%.17g", settings.checkpoint);
    if (settings.jobs > 0) strings_add(words, "--jobs=%d", settings.jobs);
    if (settings.time_limit > 0) strings_add(words, "--time-limit=%.17g", settings.time_limit);
}

ppn_status worker_start(Process *worker, const char *runs, const char *name, RunSettings settings,
                        bool pooled, ppn_error *error) {
    SCOPED(strings_free) Strings argv = {0};
    // This link holds even if the program is rebuilt meanwhile.
    strings_add_all(&argv, NAMES_OF("/proc/self/exe", "worker", runs, name));
    worker_add_options(&argv, settings);
    if (pooled) strings_add(&argv, "--pool");
    return process_start(worker, (const char *const *)argv.items, NULL, error);
}
