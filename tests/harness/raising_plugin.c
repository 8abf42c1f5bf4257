// A line search that counts its searches across time steps, and can raise a signal in one of them.
// The file "signal" then holds that count and the signal's number, and is used once.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ppn.h"

static void raise_if_due(long searches) {
    FILE *file = fopen("signal", "r");
    if (!file) return;
    char text[64] = "", *rest = text;
    const long due = fgets(text, sizeof text, file) ? strtol(text, &rest, 10) : -1;
    fclose(file);
    if (due != searches) return;
    remove("signal");
    raise((int)strtol(rest, NULL, 10));
}

// Every fifth search starts short, so the count shapes the run.
static bool search(void *state, ppn_line *line) {
    const long searches = ++*(long *)state;
    raise_if_due(searches);
    for (double length = searches % 5 ? 1 : 0.9; line->try_length(line, length);) {
        if (line->trial_energy <= line->energy + 1e-4 * line->trial_length * line->slope)
            return true;
        length = line->trial_length / 2;
    }
    return false;
}

static size_t save(const void *state, void *buffer, size_t capacity) {
    if (capacity >= sizeof(long)) memcpy(buffer, state, sizeof(long));
    return sizeof(long);
}

static ppn_status restore(void *state, const void *saved, size_t size) {
    if (size != sizeof(long)) return PPN_INVALID;
    memcpy(state, saved, size);
    return PPN_OK;
}

static const ppn_line_search RAISING = {PPN_PART_VERSION, "raising", .state_size = sizeof(long),
                                        .search = search, .memory = {save, restore}};
static const ppn_line_search FORGETFUL = {PPN_PART_VERSION, "forgetful", .state_size = sizeof(long),
                                          .search = search};

const ppn_parts ppn_plugin_parts = {PPN_PART_VERSION, .line_searches = {&RAISING, &FORGETFUL}};
