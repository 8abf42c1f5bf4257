#include "solvers/newton/strategies/strategies.h"

bool project_by_curvature(ppn_iteration *iteration) {
    const double *const scores = iteration->negative_curvatures(iteration);
    return scores && iteration->project_above(iteration, scores, 0) > 0;
}
