#include "harness/slurm/nodes.h"

#include <fcntl.h>
#include <unistd.h>

#include "harness/machine/build.h"
#include "harness/machine/machine.h"
#include "harness/slurm/client.h"
#include "scenes/support/text.h"

// In the folder `nodes`: the CPU to keep to, and a file for each node that has another.
#define CPU_FILE "cpu"
#define MISFITS "other-cpus"

enum { READ_ATTEMPTS = 60 };

// `field` is a letter of squeue's --format.
static ppn_status ask_about_job(char **answer, const char *job, char field, ppn_error *error) {
    const Text format = text_of("--format=%s%%%c", SLURM_RECORD, field);
    return slurm_call(answer, "", NAMES_OF("squeue", "--noheader", "--jobs", job, format.text),
                      error);
}

static Digest digest_of_choice(const SbatchOptions *options) {
    Hasher hasher = hasher_start();
    hasher_add_text(&hasher, options->partition);
    hasher_add_text(&hasher, options->constraint);
    hasher_add_text(&hasher, options->cluster);
    hasher_add_text(&hasher, options->nodelist);
    return hasher_finish(&hasher);
}

static ppn_status warn_of_other_choices(const char *folder, const char *prefix, ppn_error *error) {
    SCOPED(strings_free) Strings names = {0};
    TRY(folder_list(&names, folder, path_of("%s*", prefix).text, error));
    bool found = false;
    for (size_t i = 0; i < names.count; i++)
        found |= path_exists(path_of("%s/%s/" CPU_FILE, folder, names.items[i]).text);
    if (found)
        fputs("warning: earlier tasks ran with another partition, constraint or list of nodes; "
              "if these get another CPU, their times will not be compared\n",
              stderr);
    return PPN_OK;
}

ppn_status slurm_nodes_folder(Path *nodes, const char *folder, const SbatchOptions *options,
                              ppn_error *error) {
    const Text prefix = text_of("nodes-%s-", build_running()->name);
    *nodes = path_of("%s/%s%.8s", folder, prefix.text, digest_of_choice(options).hex);
    if (!path_exists(nodes->text)) TRY(warn_of_other_choices(folder, prefix.text, error));
    return folder_create(nodes->text, error);
}

// ---- One kind of CPU ----------------------------------------------------------------------------

const char *slurm_node_name(void) {
    return slurm_variable("SLURMD_NODENAME");
}

// Of several tasks that start at once, one creates the file.
static ppn_status offer_cpu(const char *path, ppn_error *error) {
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) return errno == EEXIST ? PPN_OK : FAIL_ERRNO(error, "write", path);
    const bool written = dprintf(descriptor, "%s\n", machine_cpu()) > 0;
    if (close(descriptor) == 0 && written) return PPN_OK;
    const ppn_status status = FAIL_ERRNO(error, "write", path);
    unlink(path);
    return status;
}

static ppn_status read_cpu(NodeCheck *check, const char *path, ppn_error *error) {
    for (int attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
        check->cpu = file_line(path);
        if (*check->cpu.text) return PPN_OK;
        sleep(1); // its creator may not have written it yet
    }
    return FAIL(error, PPN_FAILED, "%s names no CPU; remove it", path);
}

ppn_status slurm_check_node(NodeCheck *check, const char *nodes, ppn_error *error) {
    TRY(folder_create(nodes, error));
    Path path = path_of("%s/" CPU_FILE, nodes);
    TRY(offer_cpu(path.text, error));
    TRY(read_cpu(check, path.text, error));
    check->fits = strcmp(check->cpu.text, machine_cpu()) == 0;
    if (check->fits) return PPN_OK;
    path = path_of("%s/" MISFITS, nodes);
    TRY(folder_create(path.text, error));
    path = path_of("%s/%s", path.text, slurm_node_name());
    return file_write(path.text, machine_cpu(), strlen(machine_cpu()), error);
}

ppn_status slurm_exclude_misfits(const char *nodes, const char *job, const char *array,
                                 ppn_error *error) {
    SCOPED(strings_free) Strings misfits = {0};
    SCOPED(pointer_free) char *answer = NULL, *setting = NULL;
    TRY(folder_list(&misfits, path_of("%s/" MISFITS, nodes).text, "!(.*)", error));
    // the user's own exclusions stay
    TRY(ask_about_job(&answer, job, 'x', error));
    const char *excluded = slurm_next_record(answer);
    const bool any = excluded && !strchr(" \n(", *excluded); // or "(null)"
    FILE *stream = allocated(open_memstream(&setting, &(size_t){0}));
    fprintf(stream, "ExcNodeList=%.*s%s%s", any ? (int)strcspn(excluded, " \n") : 0,
            any ? excluded : "", any ? "," : "", slurm_node_name());
    for (size_t i = 0; i < misfits.count; i++) fprintf(stream, ",%s", misfits.items[i]);
    if (fclose(stream) != 0) out_of_memory();
    // This fails for the tasks that are running, but changes the others.
    slurm_call(NULL, "", NAMES_OF("scontrol", "update", "job", array, setting), NULL);
    return PPN_OK;
}

// ---- A task's share of its node -----------------------------------------------------------------

static int32_t count_or(const char *text, int32_t fallback) {
    const long count = text ? strtol(text, NULL, 10) : 0;
    return count >= 1 && count <= INT16_MAX ? (int32_t)count : fallback;
}

int32_t slurm_task_cpus(void) {
    return count_or(getenv("SLURM_CPUS_PER_TASK"), 1);
}

// Up to Slurm 25.11, only an exclusive job has the OverSubscribe "NO". From 26.05 ordinary jobs
// have it too, and a variable tells them apart.
static bool is_exclusive(const char *oversubscribe) {
    const char *kind = getenv("SLURM_JOB_EXCLUSIVE");
    if (kind) return strcmp(kind, "NODE") == 0 || strcmp(kind, "TOPO") == 0;
    return oversubscribe && strncmp(oversubscribe, "NO", 2) == 0;
}

int32_t slurm_tasks_on_node(const char *job) {
    SCOPED(pointer_free) char *sharing = NULL, *node = NULL;
    const char *const format = "--format=" SLURM_RECORD "%c";
    ask_about_job(&sharing, job, 'h', NULL);
    slurm_call(&node, "",
               NAMES_OF("sinfo", "--noheader", "--all", "--nodes", slurm_node_name(), format),
               NULL);
    const char *oversubscribe = slurm_next_record(sharing);
    const bool exclusive = is_exclusive(oversubscribe);
    const bool overbooked = oversubscribe && strncmp(oversubscribe, "YES", 3) == 0;
    const int32_t cpus = count_or(slurm_next_record(node), (int32_t)sysconf(_SC_NPROCESSORS_ONLN));
    const int32_t own = count_or(getenv("SLURM_CPUS_ON_NODE"), slurm_task_cpus());

    if (exclusive) return 1;
    return cpus > own ? (cpus + own - 1) / own : 1 + overbooked;
}
