#include "solvers/base/array.h"

static const struct {
    const char *name, *description;
} STOPS[] = {
    [PPN_CONVERGED] = {"converged", "it converged"},
    [PPN_MAX_ITERATIONS] = {"max_iterations", "it used up its iterations"},
    [PPN_LINE_SEARCH_FAILED] = {"line_search_failed",
                                "the line search found no step that lowers the energy"},
    [PPN_STALLED] = {"stalled",
                     "it stalled: the tolerance is below what round-off lets the solver resolve"},
    [PPN_INDEFINITE] =
        {"indefinite",
         "the matrix is indefinite or singular, and the strategy has nothing left to try"},
    [PPN_NOT_FINITE] = {"not_finite", "the energy or its gradient is not finite"},
    [PPN_INTERSECTION] = {"intersection",
                          "no step length or contact stiffness keeps the surfaces apart"},
    [PPN_CANCELLED] = {"cancelled", "it was cancelled"},
};

const char *ppn_stop_name(ppn_stop stop) {
    return (size_t)stop < COUNT_OF(STOPS) ? STOPS[stop].name : "unknown";
}

const char *ppn_stop_description(ppn_stop stop) {
    return (size_t)stop < COUNT_OF(STOPS) ? STOPS[stop].description : "the reason is unknown";
}

const char *ppn_phase_name(ppn_phase phase) {
    static const char *const NAMES[PPN_PHASE_COUNT] = {
        "evaluate", "assemble", "project", "solve", "collide", "line_search", "validate"};
    return (size_t)phase < COUNT_OF(NAMES) ? NAMES[phase] : "unknown";
}

void ppn_counts_add(ppn_counts *total, const ppn_counts *part) {
    total->newton_iterations += part->newton_iterations;
    total->cg_iterations += part->cg_iterations;
    total->failed_solves += part->failed_solves;
    total->line_search_halvings += part->line_search_halvings;
    total->hessians += part->hessians;
    total->projected_hessians += part->projected_hessians;
    total->validation_rejections += part->validation_rejections;
    total->substeps += part->substeps;
    total->gradients += part->gradients;
    total->energies += part->energies;
    total->local_iterations += part->local_iterations;
    total->seconds += part->seconds;
    for (int phase = 0; phase < PPN_PHASE_COUNT; phase++)
        total->phase_seconds[phase] += part->phase_seconds[phase];
}
