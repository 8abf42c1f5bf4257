// A strategy that declares no key, and so can be given PPN's and PDN's.
#include "ppn.h"

static void after_failure(void *state, ppn_iteration *iteration) {
    (void)state;
    const ppn_solver_options *const options = iteration->options;
    if (iteration->failed_solves < options->countdown)
        for (double share = options->alpha; share > 1e-9;) {
            const double *const residuals = iteration->residuals(iteration);
            if (iteration->project_above(iteration, residuals, share * iteration->residual)) return;
            share *= options->alpha;
        }
    iteration->project_all(iteration);
}

const ppn_strategy ppn_plugin = {PPN_PART_VERSION, "borrower", .after_failure = after_failure};
