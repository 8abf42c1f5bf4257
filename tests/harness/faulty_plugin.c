// Projected Newton as a plugin, with one fault that the build picks.
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "ppn.h"

#if defined(PLUGIN_HELD)
#define NAME "held"
#elif defined(PLUGIN_CRASH)
#define NAME "crash"
#elif defined(PLUGIN_RIVAL)
#define NAME "ppn"
#else
#define NAME "future"
#endif

#ifdef PLUGIN_FUTURE
#define VERSION (PPN_STRATEGY_VERSION + 1)
#else
#define VERSION PPN_STRATEGY_VERSION
#endif

// While a file "hold-COUNTDOWN" exists, writes its process id into "held-COUNTDOWN" and waits. That
// lets a test catch one run of a grid in the middle of its work.
static void wait_while_held(const ppn_iteration *iteration) {
    char hold[32], held[32];
    snprintf(hold, sizeof hold, "hold-%d", iteration->options->countdown);
    snprintf(held, sizeof held, "held-%d", iteration->options->countdown);
    if (iteration->index == 0 || access(hold, F_OK) != 0) return;
    FILE *file = fopen(held, "w");
    if (!file) abort();
    fprintf(file, "%ld\n", (long)getpid());
    fclose(file);
    while (access(hold, F_OK) == 0) usleep(5000);
}

static void before_solve(void *state, ppn_iteration *iteration) {
    (void)state;
#ifdef PLUGIN_CRASH
    if (access("mended", F_OK) != 0) abort();
#endif
    wait_while_held(iteration);
    iteration->project_all(iteration);
}

const ppn_strategy ppn_plugin = {.version = VERSION, .name = NAME, .before_solve = before_solve};
