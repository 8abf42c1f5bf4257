// What a command declares, and how it reads its command line.
#ifndef PPN_CLI_COMMAND_H
#define PPN_CLI_COMMAND_H

#include <stdio.h>

#include "harness/io/strings.h"
#include "scenes/scene.h"
#include "scenes/support/number.h"

typedef struct Option {
    const char *name;  // without the dashes
    const char *value; // what --help calls its value, as in "DIR"; NULL for a flag
    const char *help;
} Option;

typedef struct Arguments Arguments;

typedef struct Command {
    const char *name;
    const char *operands; // for the usage line, as in "SCENE..."
    size_t min_operands, max_operands;
    const char *summary;   // one line
    const char *details;   // ends --help; may be NULL
    const Option *options; // ends with a zeroed one; may be NULL. --help and --plugin are implied.
    // The exit status is 2 for an error, whose message is printed; else 1 if `*failed` was set.
    ppn_status (*run)(bool *failed, const Arguments *arguments, ppn_error *error);
} Command;

typedef struct GivenOption {
    const char *name;
    const char *value; // NULL for a flag
} GivenOption;

struct Arguments {
    const Command *command; // NULL only with --help or --version
    ARRAY(const char *) operands;
    ARRAY(GivenOption) given;
    Strings *values; // private: those given for each option
};

// Takes "--name value" and "--name=value", before or after the operands; "--" ends the options.
ppn_status arguments_parse(Arguments *arguments, const Command *commands, size_t command_count,
                           int argc, char *const *argv, ppn_error *error);
void arguments_free(Arguments *arguments);

Names arguments_operands(const Arguments *arguments);
bool arguments_flag(const Arguments *arguments, const char *name); // was the option given?
Names arguments_list(const Arguments *arguments, const char *name);
// These take the last value given. Without one, they give `fallback` or leave their output alone.
const char *arguments_text(const Arguments *arguments, const char *name, const char *fallback);
ppn_status arguments_integer(int32_t *value, const Arguments *arguments, const char *name,
                             int32_t min, int32_t max, ppn_error *error);
ppn_status arguments_scale(Scale *scale, const Arguments *arguments, ppn_error *error);
ppn_status arguments_number(double *value, const Arguments *arguments, const char *name,
                            NumberRange range, ppn_error *error);

// Adds the words that repeat the command, with `extra` and without the options `left_out`.
void arguments_repeat(Strings *words, const Arguments *arguments, const char *extra,
                      Names left_out);

// clang-format off
#define OPTION_SCALE {"scale", "S", "quick (the default), medium or paper"}
#define OPTION_SET {"set", "KEY=VALUE", "change a parameter of the scene; repeatable"}
#define OPTION_TIME_LIMIT {"time-limit", "SECONDS", "end a run that takes longer, with the status time_limit"}
#define OPTION_CHECKPOINT {"checkpoint", "SECONDS", "save a run's state this often (300); 0 for every step"}
#define OPTION_SAMPLE {"sample", "SHARE", "paired, on that share of the time steps; totals are estimates"}
// clang-format on

void command_print_help(FILE *stream, const Command *command);

#endif
