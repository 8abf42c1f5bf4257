#include "harness/study/report/machines.h"

#include "harness/statistics/quantities.h"

static void count_machine(Table *machines, const Table *runs, size_t run) {
    for (size_t row = 0; row < machines->rows.count; row++)
        if (rows_share_machine(machines, row, runs, run)) return;
    table_add_row(machines);
    table_set_some(machines, MACHINE_COLUMNS, runs, run);
    table_set_text(machines, "build", table_text(runs, run, "build"));
}

void machines_list(Table *machines, const Results *results, const Table *builds) {
    for (size_t i = 0; i < results->count; i++)
        for (size_t seed = 0; seed < results->items[i].seeds.count; seed++) {
            const Table *runs = &results->items[i].seeds.items[seed];
            for (size_t run = 0; run < runs->rows.count; run++)
                if (*table_text(runs, run, "seconds")) count_machine(machines, runs, run);
        }
    for (size_t row = 0; row < machines->rows.count; row++) {
        const ptrdiff_t build = table_find_row(builds, "build", table_text(machines, row, "build"));
        for (size_t i = 0; build >= 0 && i < builds->columns.count; i++)
            table_set_at(machines, row, builds->columns.items[i],
                         table_cell(builds, (size_t)build, i));
    }
}

void machines_write_warnings(FILE *page, const Table *machines) {
    bool one_machine = true, one_build = true;
    for (size_t row = 1; row < machines->rows.count; row++) {
        one_machine &= rows_share_machine(machines, row, machines, 0);
        one_build &= rows_share_build(machines, row, machines, 0);
    }
    if (!one_machine)
        fputs("<p class=warning>These runs come from <a href=#machines>different CPUs or builds, "
              "or different <code>--threads</code> or <code>--jobs</code></a>. No claim or ratio "
              "compares times across them.\n",
              page);
    if (!one_build)
        fputs("<p class=warning>These runs come from <a href=#machines>different builds</a> of the "
              "solver or its libraries, so their counts may differ for that reason too.\n",
              page);
}
