// A simulation to measure.
#ifndef PPN_BENCH_SUBJECT_H
#define PPN_BENCH_SUBJECT_H

#include "harness/bench/bench.h"
#include "scenes/scene.h"
#include "solvers/sim/sim.h"

typedef struct Recipe {
    const char *scene;
    const char *text;     // the scene's YAML; NULL for a built-in one
    const char *size_key; // NULL leaves the size to the scale
    double duration;      // 0: the scene's own
    ppn_solver_options options;
    int32_t size;
    Scale scale;
    const char *setting; // one more, as in "barrier=log"; may be NULL
} Recipe;

// PPN with PCG on one thread, without validation.
Recipe recipe_for(const char *scene, const char *size_key, int32_t size, double duration);

// Chooses a strategy, or else a method.
void recipe_choose(Recipe *recipe, const char *solver);

// Stays where it was opened.
typedef struct Subject {
    Text label; // as in "press n=8"
    Scene *scene;
    SceneSetup setup;
    SceneWorld world;
    ppn_sim *sim;
    ppn_counts counts;   // of the finished steps
    double wall_seconds; // that they took, with all that `counts.seconds` leaves out
    int64_t dofs;
    int64_t most_contacts; // after any of them
} Subject;

// The term of a simulation whose first body is a solid.
static inline const Term *tetrahedra_of(const ppn_sim *sim) {
    return sim->bodies.items[0].cells->term;
}

// Its time with validation.
static inline double subject_waited(const Subject *subject) {
    return subject->counts.seconds + subject->counts.phase_seconds[PPN_PHASE_VALIDATE];
}

// Call subject_close even if this fails.
ppn_status subject_open(Subject *subject, const Recipe *recipe, ppn_error *error);
// Keeps the label and the counts.
void subject_close(Subject *subject);

// A step that does not converge is an error, and sets bench->unconverged.
ppn_status subject_step(Subject *subject, Bench *bench, ppn_error *error);
// Takes all the steps.
ppn_status subject_simulate(Subject *subject, Bench *bench, ppn_error *error);
// Opens, simulates and closes.
ppn_status subject_run(Subject *subject, const Recipe *recipe, Bench *bench, ppn_error *error);

enum { OURS, BASELINE, ENTRANTS };

// The two take each time step in turns. Only their labels and counts are left afterwards.
ppn_status subject_run_pair(Subject pair[ENTRANTS], const Recipe recipes[ENTRANTS], Bench *bench,
                            ppn_error *error);

// Opens, and stops after one rough Newton iteration, which leaves every term and the matrix set.
ppn_status subject_open_primed(Subject *subject, Recipe recipe, ppn_error *error);

#endif
