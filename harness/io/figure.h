// Drawing figures with gnuplot. plots/README.md says how to write a script.
#ifndef PPN_IO_FIGURE_H
#define PPN_IO_FIGURE_H

#include "harness/io/table.h"
#include "scenes/support/names.h"

Names figure_formats(void); // "svg", "pdf", "png"
Names figure_builtin_scripts(void);

// Runs a script on a CSV table and writes STEM.svg, STEM.pdf and STEM.png, each of them whole or
// not at all. `script` is built in, as "bars" for plots/bars.gp, or else the path of a file.
// Without gnuplot it gives PPN_FAILED and a message that names the package.
ppn_status figure_draw(const char *stem, const char *script, const char *table, ppn_error *error);
// The script also finds `grid` beside the table, as TABLE.grid.csv, though no folder keeps it.
ppn_status figure_draw_with_grid(const char *stem, const char *script, const char *table,
                                 const Table *grid, ppn_error *error);
ppn_status figure_remove(const char *stem, ppn_error *error); // in every format

#endif
