#include "harness/run/cost_table.h"

#include <stdlib.h>
#include <string.h>

#include "scenes/support/embedded.h"
#include "scenes/support/number.h"

extern const EmbeddedFolder builtin_costs;

static void read_profile(MeasuredRun *run, const char *text) {
    run->has_profile = *text != '\0';
    if (!run->has_profile) return;
    for (int part = 0; part < PROFILE_PARTS; part++)
        run->profile[part + 1] = run->profile[part] + number_scan(text, &text);
    for (int part = 1; part <= PROFILE_PARTS; part++)
        run->profile[part] /= run->profile[PROFILE_PARTS];
}

static double take_number(char **line) {
    const char *end;
    return number_scan(strsep(line, ","), &end);
}

// In the order of the script's columns, none of which needs quotes.
static void read_run(MeasuredRun *run, char *line) {
    run->scene = strsep(&line, ",");
    run->dofs = take_number(&line);
    run->dt = take_number(&line);
    run->steps = take_number(&line);
    run->settings = strsep(&line, ",");
    run->solver.strategy = strsep(&line, ",");
    run->solver.linear = strsep(&line, ",");
    run->solver.filter = strsep(&line, ",");
    run->solver.eigen = strsep(&line, ",");
    run->seconds = take_number(&line);
    run->seconds_validate = take_number(&line);
    read_profile(run, line);
}

// Every run reads this, so the cells are cut out in place rather than copied into a Table.
CostTable cost_table(void) {
    static char *text; // which the runs point into
    static CostTable table;
    if (table.runs) return table;
    if (!text) text = strdup(builtin_costs.files[0].data);
    if (!text) return table;
    size_t lines = 1;
    for (const char *c = text; *c; c++) lines += *c == '\n';
    MeasuredRun *runs = calloc(lines, sizeof *runs);
    if (!runs) return table;
    table.runs = runs;
    char *rest = text;
    strsep(&rest, "\r\n"); // the header
    for (char *line; (line = strsep(&rest, "\r\n"));)
        if (*line) read_run(&runs[table.count++], line);
    return table;
}
