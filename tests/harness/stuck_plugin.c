// Projected Newton as a plugin that never returns from the place that $STUCK names.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ppn.h"

static bool is_stuck_in(const char *place) {
    const char *chosen = getenv("STUCK");
    return chosen && strcmp(chosen, place) == 0;
}

static void sleep_in(const char *place) {
    while (is_stuck_in(place)) pause();
}

__attribute__((constructor)) static void load(void) {
    sleep_in("constructor");
}

__attribute__((destructor)) static void unload(void) {
    sleep_in("destructor");
}

// It lets two time steps through.
static void before_solve(void *state, ppn_iteration *iteration) {
    (void)state;
    static int steps_begun;
    steps_begun += iteration->index == 0;
    if (steps_begun == 3) {
        if (is_stuck_in("crash")) abort();
        sleep_in("sleep");
        while (is_stuck_in("loop")) iteration->project_all(iteration);
    }
    iteration->project_all(iteration);
}

static void release(void *state) {
    (void)state;
    sleep_in("release");
}

static bool take_whole_step(void *state, ppn_line *line) {
    (void)state;
    return line->try_length(line, 1);
}

static const ppn_strategy strategy = {
    .version = PPN_PART_VERSION, .name = "stuck", .before_solve = before_solve};
static const ppn_line_search search = {
    .version = PPN_PART_VERSION, .name = "whole", .search = take_whole_step, .release = release};

const ppn_parts ppn_plugin_parts = {
    .version = PPN_PART_VERSION, .strategies = {&strategy}, .line_searches = {&search}};
