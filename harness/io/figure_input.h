// What a figure's script reads. gnuplot misreads much that is good CSV, so it gets copies.
#ifndef PPN_IO_FIGURE_INPUT_H
#define PPN_IO_FIGURE_INPUT_H

#include "harness/io/figure_text.h"
#include "harness/io/file.h"

// Copies the table STEM.csv and each STEM-WHAT.csv beside it to a folder under `scratch`, and gives
// the first one's absolute path. All else in the table's folder and the one above it, such as
// ../snapshots/, has the same relative path from the copy. `grid`, unless NULL, is written beside
// it as STEM.grid.csv.
// If the table is staged, `home` is the folder that it is meant for, whose other files are linked
// too.
ppn_status figure_input_place(Path *copy, const char *table, const Table *grid, const char *home,
                              Fonts fonts, const char *scratch, ppn_error *error);

#endif
