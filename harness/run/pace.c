#include "harness/run/pace.h"

#include <time.h>

#include "harness/spec/solver_spec.h"
#include "scenes/scene.h"
#include "solvers/base/array.h"
#include "solvers/base/error.h"

// Unlike the wall clock, this leaves out what other programs take.
static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool before_deadline(void *context, const ppn_iteration_record *record) {
    (void)record;
    return cpu_seconds() < *(const double *)context;
}

static ppn_status time_world(double *slowness, const ppn_world *world, double seconds,
                             ppn_error *error) {
    SolverSpec solver;
    TRY(solver_spec_parse(&solver, "pn:validate=false", error));
    solver.options.threads = 1;
    ppn_sim *sim;
    TRY(ppn_sim_create(&sim, world, &solver.options, error));
    const double started = cpu_seconds();
    double deadline = started + seconds;
    ppn_result result;
    const ppn_status status =
        ppn_sim_step(&result, sim, &(ppn_observer){&deadline, before_deadline, NULL}, error);
    const double spent = cpu_seconds() - started;
    ppn_sim_destroy(sim);
    TRY(status);
    const ppn_counts *counts = &result.counts;
    const double share = 1 - counts->phase_seconds[PPN_PHASE_SOLVE] / counts->seconds;
    *slowness = share * spent / (double)counts->hessians / REFERENCE_PACE;
    return PPN_OK;
}

static ppn_status time_scene(double *slowness, Scene *scene, double seconds, ppn_error *error) {
    // Nearly incompressible, so that its one step takes a hundred iterations.
    const char *const settings[] = {"n=6", "poisson=0.499"};
    SceneSetup setup;
    TRY(scene_resolve(&setup, scene, SCALE_QUICK, settings, COUNT_OF(settings), error));
    SceneWorld world;
    ppn_status status = scene_build(&world, &setup, error);
    if (status == PPN_OK) {
        status = time_world(slowness, &world.world, seconds, error);
        scene_world_free(&world);
    }
    scene_setup_free(&setup);
    return status;
}

ppn_status pace_measure(double *slowness, double seconds, ppn_error *error) {
    Scene *scene;
    TRY(scene_open(&scene, "extrusion", error));
    const ppn_status status = time_scene(slowness, scene, seconds, error);
    scene_close(scene);
    return status;
}
