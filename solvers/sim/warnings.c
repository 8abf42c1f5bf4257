#include <inttypes.h>

#include "solvers/sim/sim.h"

const char *ppn_warning_name(ppn_warning warning) {
    static const char *const NAMES[] = {"tunnelling", "target_missed", "contact_at_rest",
                                        "motion_below_tolerance", "validation_overruled"};
    return (size_t)warning < COUNT_OF(NAMES) ? NAMES[warning] : NULL;
}

const char *ppn_sim_warning(ppn_sim *sim, ppn_warning warning) {
    if (warning != PPN_WARNING_VALIDATION_OVERRULED || 10 * sim->overruled <= sim->iterations)
        return NULL;
    error_format(&sim->warning,
                 "the validation solve made %" PRId64 " of the %" PRId64
                 " iterations, because the solver's own steps were too short",
                 sim->overruled, sim->iterations);
    return sim->warning.message;
}
