#include "harness/slurm/sbatch_options.h"

#include <ctype.h>
#include <getopt.h>

#include "harness/slurm/client.h"

// What getopt gives for an operand, and for the options that submit no script.
enum { OPERAND = 1, NO_JOB = 'h' };

// All of sbatch's letters, since several may share a word, but only the names that matter here.
static const char letters[] = "-:a:A:b:B:c:C:d:D:e:F:G:hHi:J:k::L:m:M:n:N:o:Op:q:QsS:t:vVw:Wx:";
static const struct option names[] = {{"array", required_argument, NULL, 'a'},
                                      {"clusters", required_argument, NULL, 'M'},
                                      {"constraint", required_argument, NULL, 'C'},
                                      {"nodelist", required_argument, NULL, 'w'},
                                      {"partition", required_argument, NULL, 'p'},
                                      {"quiet", no_argument, NULL, 'Q'},
                                      {"wait", no_argument, NULL, 'W'},
                                      {"help", no_argument, NULL, NO_JOB},
                                      {"test-only", no_argument, NULL, NO_JOB},
                                      {"usage", no_argument, NULL, NO_JOB},
                                      {"version", no_argument, NULL, NO_JOB},
                                      {"wrap", required_argument, NULL, NO_JOB},
                                      {0}};

// Takes "-p gpu" as two words, as a shell would have.
static void add_words(Strings *words, const char *option) {
    const size_t name = strcspn(option, " =");
    if (option[name] != ' ' || option[0] != '-') {
        strings_add(words, "%s", option);
        return;
    }
    strings_add(words, "%.*s", (int)name, option);
    strings_add(words, "%s", option + name + strspn(option + name, " "));
}

// The tasks share all the runs among them, so only the length of the range counts.
static ppn_status read_array(SbatchOptions *options, char *value, ppn_error *error) {
    char *rest = value;
    options->tasks = options->throttle = 0;
    if (isdigit((unsigned char)*rest)) {
        const long first = strtol(rest, &rest, 10);
        const long last = *rest == '-' ? strtol(rest + 1, &rest, 10) : first;
        options->tasks = first <= last && last < INT32_MAX ? last - first + 1 : -1;
    }
    if (*rest == '%') options->throttle = strtol(rest + 1, &rest, 10);
    if (!*rest && options->tasks >= 0 && options->throttle >= 0) return PPN_OK;
    return FAIL(error, PPN_INVALID,
                "--sbatch: --array=%s is not a range of tasks such as 0-99, a limit on those that "
                "run at once such as %%4, or both",
                value);
}

static void pass_on(SbatchOptions *options, int letter) {
    if (letter == 'M') options->cluster = optarg;
    if (letter == 'p') options->partition = optarg;
    if (letter == 'C') options->constraint = optarg;
    if (letter == 'w') options->nodelist = optarg;
    strings_add(&options->passed, "-%c%s", letter, optarg ? optarg : "");
    if (optarg && !*optarg) strings_add(&options->passed, "%s", optarg);
}

static ppn_status take(SbatchOptions *options, int letter, const char *word, ppn_error *error) {
    switch (letter) {
    case 'a': return read_array(options, optarg, error);
    case 'Q': return PPN_OK;
    case 'W': options->wait = true; return PPN_OK;
    case 'V':
    case NO_JOB: return FAIL(error, PPN_INVALID, "--sbatch: with %s, no run is submitted", word);
    case ':': return FAIL(error, PPN_INVALID, "--sbatch: %s needs a value", word);
    case -1:
    case '?':
        if (strncmp(word, "--", 2) != 0 || !word[2])
            return FAIL(error, PPN_INVALID, "--sbatch: %s is not an option of sbatch", word);
        strings_add(&options->passed, "%s", word);
        return PPN_OK;
    case OPERAND: strings_add(&options->passed, "%s", word); return PPN_OK;
    default: pass_on(options, letter); return PPN_OK;
    }
}

ppn_status sbatch_options_read(SbatchOptions *options, Names given, ppn_error *error) {
    const char *cluster = getenv("SLURM_CLUSTERS"); // which wins in sbatch too
    *options = (SbatchOptions){.cluster = cluster ? cluster : slurm_variable("SBATCH_CLUSTERS"),
                               .partition = slurm_variable("SBATCH_PARTITION"),
                               .constraint = slurm_variable("SBATCH_CONSTRAINT"),
                               .nodelist = ""};
    Strings *words = &options->given;
    strings_add(words, "sbatch");
    for (size_t i = 0; i < given.count; i++) add_words(words, names_at(given, i));
    const int count = (int)words->count;
    optind = 0;
    for (int next = 1; next < count; next = optind)
        TRY(take(options, getopt_long(count, words->items, letters, names, NULL),
                 words->items[next], error));
    return PPN_OK;
}

void sbatch_options_free(SbatchOptions *options) {
    strings_free(&options->given);
    strings_free(&options->passed);
}
