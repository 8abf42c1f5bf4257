// How far apart two runs' surfaces are.
#ifndef PPN_TABLES_DISTANCES_H
#define PPN_TABLES_DISTANCES_H

#include "harness/io/table.h"

// Sets, in the last row of `table`, how far one surface file's vertices lie from their places in
// another: the mean, the mean weighted by area, and the largest, over all frames.
ppn_status distances_measure(Table *table, const char *path, const char *reference_path,
                             ppn_error *error);

#endif
