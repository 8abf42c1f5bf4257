// A user's element energies as terms of the Newton loop.
#ifndef PPN_NEWTON_MINIMIZE_H
#define PPN_NEWTON_MINIMIZE_H

#include "solvers/newton/options.h"

ppn_problem problem_default(void);

// As ppn_minimize. It adds to the counts in `result`.
ppn_status problem_minimize(ppn_result *result, double *x, const ppn_problem *problem,
                            const Solver *solver, const ppn_observer *observer, ppn_error *error);

#endif
