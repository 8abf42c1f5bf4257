// The program's commands. main.c lists them in the order of --help.
#ifndef PPN_COMMANDS_COMMANDS_H
#define PPN_COMMANDS_COMMANDS_H

#include "harness/cli/command.h"

extern const Command list_command, run_command, compare_command, reproduce_command, report_command,
    check_command, mesh_command, bench_command, worker_command;

#endif
