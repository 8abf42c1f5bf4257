// Several solvers on several scenes, each over several seeds. The first solver is the reference.
#ifndef PPN_COMPARE_COMPARE_H
#define PPN_COMPARE_COMPARE_H

#include "harness/compare/verdict.h"
#include "harness/statistics/cells.h"
#include "harness/store/store.h"

typedef struct Comparison {
    Names scenes;
    SolverSpecs solvers;
    size_t seed_count;
    double share; // of the steps that the solvers replay in turns; 0 for whole runs
    ARRAY(const RunRequest *) requests; // at comparison_index
    Store store;
    Table spreads; // of the built-in scenes
    Table runs;    // a row a run, at comparison_index
    Table summary; // a row for each scene and solver
} Comparison;

// The totals whose ratios get a verdict.
#define JUDGED_COLUMNS NAMES_OF("newton_iterations", "seconds")

static inline size_t comparison_index(const Comparison *comparison, size_t scene, size_t solver,
                                      size_t seed) {
    return (scene * comparison->solvers.count + solver) * comparison->seed_count + seed;
}

// A ratio needs positive costs, and a run may take no iteration at all.
static inline double comparison_cost(double total, const char *column) {
    return fmax(total, column_is_timed(column) ? 1e-9 : 1);
}

// Fills `spreads`, and `runs` and `summary` from the store.
ppn_status comparison_summarise(Comparison *comparison, ppn_error *error);
void comparison_print(const Comparison *comparison);

// Whether a result with these warnings may count as ahead of a rival's. It may not if the
// validation solve did its work, or if it may be wrong in a way that the rival's is not.
bool comparison_may_lead(const char *warnings, const char *rival_warnings);

// Dolan–Moré: for each solver and measure, the share of all problems that it solves within a
// factor of the best solver. A problem is a scene with a seed.
void comparison_profiles(Table *profiles, const Comparison *comparison);
// At the first seed: the counts summed over time, and the residuals of each scene's hardest step.
ppn_status comparison_curves(Table *steps, Table *convergence, const Comparison *comparison,
                             ppn_error *error);

// At the first seed: what each step that was solved has cost.
ppn_status comparison_costs(Table *costs, const Comparison *comparison, ppn_error *error);

// Adds a row that names a scene and a solver, and numbers them from 1 for the plots.
void comparison_add_row(Table *table, const Comparison *comparison, size_t scene, size_t solver);

#endif
