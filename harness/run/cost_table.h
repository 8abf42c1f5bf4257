// The measured runs of results/costs.csv, which results/make_costs.py writes.
#ifndef PPN_RUN_COST_TABLE_H
#define PPN_RUN_COST_TABLE_H

#include <stdbool.h>
#include <stddef.h>

enum { PROFILE_PARTS = 20 };

// The choices of a solver that its cost depends on most.
typedef struct SolverKind {
    const char *strategy, *linear, *filter, *eigen;
} SolverKind;

typedef struct MeasuredRun {
    const char *scene;
    double dofs, dt, steps;
    const char *settings; // "n=2 tolerance=0.01": those that its experiment varies
    SolverKind solver;
    double seconds, seconds_validate; // on one thread, at the reference pace (pace.h)
    bool has_profile;
    double profile[PROFILE_PARTS + 1]; // the share of the time gone by after each part of the steps
} MeasuredRun;

typedef struct CostTable {
    const MeasuredRun *runs;
    size_t count;
} CostTable;

// Read at the first call, and kept. Empty if memory runs out.
CostTable cost_table(void);

#endif
