#include "harness/slurm/client.h"

#include <unistd.h>

#include "harness/io/process.h"

// A user's defaults for squeue and its kin would hide jobs and nodes.
static void drop_filters(void) {
    static const char *const prefixes[] = {"SQUEUE_", "SINFO_", "SCANCEL_"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        for (size_t j = 0; environ[j];) {
            const char *entry = environ[j];
            const Text name = text_before(entry, "=");
            if (strncmp(name.text, prefixes[i], strlen(prefixes[i])) == 0) unsetenv(name.text);
            j += environ[j] == entry;
        }
}

static void read_all(char **text, const Process *process) {
    size_t size;
    FILE *stream = allocated(open_memstream(text, &size));
    char chunk[4096];
    for (ssize_t count; (count = read(process->channel, chunk, sizeof chunk)) != 0;) {
        if (count > 0) fwrite(chunk, 1, (size_t)count, stream);
        if (count < 0 && errno != EINTR) break;
    }
    if (ferror(stream) || fclose(stream) != 0 || !*text) out_of_memory();
    if (size > 0 && (*text)[size - 1] == '\n') (*text)[size - 1] = '\0';
}

ppn_status slurm_call(char **answer, const char *cluster, Names command, ppn_error *error) {
    drop_filters();
    SCOPED(strings_free) Strings argv = {0};
    strings_add_all(&argv, command);
    if (*cluster) strings_add(&argv, "--clusters=%s", cluster);
    if (answer) *answer = NULL;
    Process process;
    ProcessResult result = {0};
    SCOPED(pointer_free) char *text = NULL;
    TRY(process_start(&process, (const char *const *)argv.items, NULL, error));
    read_all(&text, &process);
    process_wait(&result, &process);
    if (result.exit_status != 0) return FAIL(error, PPN_FAILED, "%s failed: %s", *argv.items, text);
    if (answer) *answer = allocated(strdup(text));
    return PPN_OK;
}

const char *slurm_next_record(const char *text) {
    const size_t length = strlen(SLURM_RECORD);
    if (!text) return NULL;
    if (strncmp(text, SLURM_RECORD, length) == 0) return text + length;
    const char *line = strstr(text, "\n" SLURM_RECORD);
    return line ? line + 1 + length : NULL;
}

const char *slurm_variable(const char *name) {
    const char *value = getenv(name);
    return value ? value : "";
}
