#include "harness/run/cost.h"

double run_cost(const RunRequest *request) {
    const ppn_solver_options *options = &request->solver.options;
    // Finer meshes take more Newton and CG iterations, and short steps fewer.
    const double step =
        pow((double)request->setup.estimated_dofs + 100, 1.4) * sqrt(fmin(request->setup.dt, 1));
    return step * (double)(request->setup.steps + 1) * (options->linear == PPN_LINEAR_LLT ? 2 : 1) *
           (options->eigen == PPN_EIGEN_LAPACK ? 2 : 1);
}
