// The ppn program: picks the command, and turns its outcome into an exit status.
#include <signal.h>
#include <unistd.h>

#include "harness/commands/commands.h"
#include "harness/io/process.h"
#include "harness/machine/build_info.h"
#include "harness/machine/machine.h"
#include "harness/output/output.h"
#include "harness/spec/plugin.h"
#include "solvers/linalg/blas_threads.h"

static void print_overview(const Command *commands, size_t count) {
    puts("Usage: ppn COMMAND [OPTION]...\n"
         "A benchmark harness for Newton solvers in physical simulation.\n\nCommands:");
    for (size_t i = 0; i < count; i++)
        printf("  %-10s %s\n", commands[i].name, commands[i].summary);
    puts("\n'ppn COMMAND --help' lists a command's options. --plugin FILE.so adds your own solver "
         "parts to any."
         "\nExit status: 0 success; 1 a run did not converge, or the check found a regression;\n"
         "2 bad usage or input, or the system failed.");
}

static ppn_status dispatch(bool *failed, const Arguments *arguments, const Command *commands,
                           size_t count, ppn_error *error) {
    if (arguments_flag(arguments, "version")) {
        printf("ppn %s (commit %s, %s)\n", build_info.version, build_info.commit,
               build_info.compiler);
    } else if (!arguments->command) {
        print_overview(commands, count);
    } else if (arguments_flag(arguments, "help")) {
        command_print_help(stdout, arguments->command);
    } else {
        double time_limit = 0;
        TRY(arguments_number(&time_limit, arguments, "time-limit", RANGE_UP_TO(1e9), error));
        plugins_set_time_limit(time_limit);
        const Names plugins = arguments_list(arguments, "plugin");
        for (size_t i = 0; i < plugins.count; i++) TRY(plugin_load(names_at(plugins, i), error));
        TRY(arguments->command->run(failed, arguments, error));
    }
    if (fflush(stdout) != 0 || ferror(stdout)) return FAIL_ERRNO(error, "write to", "stdout");
    return PPN_OK;
}

// By default an idle OpenMP thread spins for milliseconds, which makes a run tens of times slower
// when another program wants its core. Returns whether it set a limit.
static bool limit_spinning(void) {
    return !getenv("OMP_WAIT_POLICY") && !getenv("GOMP_SPINCOUNT") &&
           setenv("GOMP_SPINCOUNT", "10000", true) == 0;
}

// A run has the threads that it records: OpenMP may not give fewer under load, and OpenBLAS adds
// none.
static void fix_thread_counts(void) {
    unsetenv("OMP_DYNAMIC");
    omp_set_dynamic(false);
    setenv("OPENBLAS_NUM_THREADS", "1", true);
    blas_pool_exchange(1);
}

// libgomp reads its settings before main(), so workers inherit what is set here, and a run in this
// process has to start again to get it. Binding goes, since processes side by side would each start
// from the first place.
static void set_up_threads(const Command *command, char **argv) {
    const bool was_bound = machine_unbind(), was_spinning = limit_spinning();
    fix_thread_counts();
    Path program;
    if (command && (was_bound || (was_spinning && command->run == run_command.run)) &&
        process_own_path(&program, NULL) == PPN_OK)
        execv(program.text, argv);
}

int main(int argc, char **argv) {
    const Command commands[] = {
        list_command,  run_command,  compare_command, reproduce_command, report_command,
        check_command, mesh_command, bench_command,   worker_command,
    };
    signal(SIGXFSZ, SIG_IGN); // a write past the size limit then fails like any other

    Arguments arguments;
    ppn_error error = {{0}};
    bool failed = false;
    ppn_status status =
        arguments_parse(&arguments, commands, COUNT_OF(commands), argc, argv, &error);
    if (status == PPN_OK) {
        set_up_threads(arguments.command, argv);
        status = dispatch(&failed, &arguments, commands, COUNT_OF(commands), &error);
    }
    arguments_free(&arguments);
    output_name_in_place(error.message);
    const int exit_status = process_exit_status(status, failed, &error);
    plugins_limit_unloading(status, failed);
    return exit_status;
}
