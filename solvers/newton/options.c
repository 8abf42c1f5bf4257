#include "solvers/base/error.h"
#include "solvers/newton/strategies/strategies.h"

enum { MAX_THREADS = 1024 };

ppn_solver_options ppn_solver_options_default(void) {
    return (ppn_solver_options){
        .strategy = &strategy_ppn,
        .validate = true,
        .cg_tolerance = 1e-4,
        .alpha = 0.5,
        .beta = 2,
        .countdown = 4,
    };
}

ppn_status ppn_solver_options_check(const ppn_solver_options *options, ppn_error *error) {
    if (!options->strategy) return FAIL(error, PPN_INVALID, "no strategy is set");
    if (options->strategy->version != PPN_STRATEGY_VERSION)
        return FAIL(error, PPN_INVALID,
                    "the strategy has interface version %u, and this library knows version %d",
                    (unsigned)options->strategy->version, PPN_STRATEGY_VERSION);
    if ((unsigned)options->linear > PPN_LINEAR_LLT ||
        (unsigned)options->filter > PPN_FILTER_TRUST_REGION ||
        (unsigned)options->eigen > PPN_EIGEN_ANALYTIC ||
        (unsigned)options->rank > PPN_RANK_CURVATURE)
        return FAIL(error, PPN_INVALID,
                    "linear, filter, eigen or rank is none of its enum's values");
    if (!(options->cg_tolerance > 0 && options->cg_tolerance < 1))
        return FAIL(error, PPN_INVALID, "cg_tolerance must be above 0 and below 1, not %g",
                    options->cg_tolerance);
    if (!(options->alpha > 0 && options->alpha < 1))
        return FAIL(error, PPN_INVALID, "alpha must be above 0 and below 1, not %g",
                    options->alpha);
    if (!(options->beta >= 1))
        return FAIL(error, PPN_INVALID, "beta must be at least 1, or inf, not %g", options->beta);
    if (options->countdown < 1)
        return FAIL(error, PPN_INVALID, "countdown must be at least 1, not %d", options->countdown);
    if (options->threads < 0 || options->threads > MAX_THREADS)
        return FAIL(error, PPN_INVALID, "threads must be from 0 to %d, not %d", MAX_THREADS,
                    options->threads);
    if (!ppn_simd_supported(options->simd))
        return FAIL(error, PPN_INVALID, "this CPU does not have the chosen SIMD path");
    return PPN_OK;
}
