// The shape of a Cholesky factor, and the plan for computing it. Rows and columns count nodes, by
// their rank in the order of elimination.
#ifndef PPN_LINALG_SUPERNODES_H
#define PPN_LINALG_SUPERNODES_H

#include "solvers/base/array.h"
#include "solvers/base/parallel.h"
#include "solvers/linalg/suitesparse.h"

enum { PANEL_WIDTH = 64, NO_PARENT = -1 };

// Adjacent columns that have the same rows, stored as one dense matrix. Descendants come first.
typedef struct Supernode {
    int32_t first, width; // its columns, which are also its first rows
    int32_t height;
    const Long *rows; // ascending
    size_t offset;    // of its values in the factor's
    int32_t panel_count;
    int32_t parent;
    int32_t level; // above that of each descendant
} Supernode;

// Up to PANEL_WIDTH columns of a supernode.
typedef struct Panel {
    int32_t supernode;
    Range columns;
    Range updates;
} Panel;

// A descendant that has rows among a panel's columns.
typedef struct Update {
    int32_t supernode;
    Range rows; // those, as places in its `rows`
} Update;

// A zeroed one is empty.
typedef struct Supernodes {
    ARRAY(Supernode) all;
    ARRAY(Panel) panels;
    ARRAY(Update) updates;
    IndexArray panel_of; // each column
    IndexArray schedule; // the panels, by level
    ARRAY(Range) levels; // in the schedule
    int32_t most_rows;
    size_t value_count;
} Supernodes;

// From CHOLMOD's supernodal analysis of the nodes, whose rows it goes on to use.
ppn_status supernodes_plan(Supernodes *plan, const cholmod_factor *symbolic);
void supernodes_free(Supernodes *plan);

#endif
