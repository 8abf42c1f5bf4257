#include "harness/pool/worker.h"

ppn_status worker_add_options(Strings *words, RunSettings settings, ppn_error *error) {
    TRY(strings_add(words, error, "--threads=%d", settings.threads));
    TRY(strings_add(words, error, "--checkpoint=%.17g", settings.checkpoint));
    if (settings.jobs > 0) TRY(strings_add(words, error, "--jobs=%d", settings.jobs));
    if (settings.time_limit > 0)
        TRY(strings_add(words, error, "--time-limit=%.17g", settings.time_limit));
    return PPN_OK;
}

ppn_status worker_start(Process *worker, const char *runs, const char *name, RunSettings settings,
                        bool pooled, ppn_error *error) {
    SCOPED(strings_free) Strings argv = {0};
    // This link holds even if the program is rebuilt meanwhile.
    TRY(strings_add_all(&argv, NAMES_OF("/proc/self/exe", "worker", runs, name), error));
    TRY(worker_add_options(&argv, settings, error));
    if (pooled) TRY(strings_add(&argv, error, "--pool"));
    return process_start(worker, (const char *const *)argv.items, NULL, error);
}
