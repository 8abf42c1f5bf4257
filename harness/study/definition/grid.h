// The runs that an experiment file asks for at one scale.
#ifndef PPN_DEFINITION_GRID_H
#define PPN_DEFINITION_GRID_H

#include "harness/io/table.h"
#include "scenes/scene.h"
#include "scenes/support/document.h"

enum { GRID_MAX_POINTS = 10000 };

typedef struct GridEntry {
    const char *group, *method;
    size_t point;
} GridEntry;

typedef struct Grid {
    // A row a point, a column a key. The solver as written is `method`. `case` tells apart the
    // points of one method, and `label` is the method for display.
    Table points;
    Table lines;    // the same cells, holding the line of the file that set each
    Strings axes;   // the keys of the grid's blocks
    Strings labels; // those of them that only name a variant
    Strings varied; // the axes, and the keys that variants set
    ARRAY(GridEntry) sorted;
} Grid;

// Reads `scene`, `set` and `grid`. Free the grid whatever the status.
ppn_status grid_read(Grid *grid, const Node *root, Scale scale, ppn_error *error);
void grid_free(Grid *grid);

// The point with this `case` and `method`, or −1.
ptrdiff_t grid_find(const Grid *grid, const char *group, const char *method);
// Whether a column of `points` is a scene parameter or a solver key.
bool grid_is_setting(const Grid *grid, const char *column);
// Gives the last row of `table` the point's varied keys, `method`, `case` and `label`.
void grid_describe(Table *table, const Grid *grid, size_t point);

// Of a map from scales to values, this scale's value, or NULL. Any other node stands for itself.
const Node *node_at_scale(const Node *node, Scale scale);

#endif
