// Solver specs: name[:key=value,...], as in "ppn:alpha=0.9,beta=inf,linear=llt".
#ifndef PPN_RUN_SOLVER_SPEC_H
#define PPN_RUN_SOLVER_SPEC_H

#include "scenes/support/names.h"
#include "scenes/support/number.h"

typedef struct SolverSpec {
    ppn_solver_options options;
    // Canonical: the name, then the keys that differ from their defaults, in one order.
    char text[384];
    const char *unused_key; // the last key given that this strategy does not read, or NULL
} SolverSpec;

ppn_status solver_spec_parse(SolverSpec *spec, const char *text, ppn_error *error);
// Changes one key. A key that the strategy does not read is checked, but changes nothing.
ppn_status solver_spec_set(SolverSpec *spec, const char *key, const char *value, ppn_error *error);
// The same for "KEY=VALUE,KEY=VALUE".
ppn_status solver_spec_apply(SolverSpec *spec, const char *assignments, ppn_error *error);
// Tells the user of an unused key, on stderr.
void solver_spec_warn(const SolverSpec *spec);

Names solver_spec_keys(void);
const char *solver_spec_key_help(size_t key);
// A key's canonical value, by its index in solver_spec_keys. May return `buffer`.
const char *solver_spec_value(char buffer[NUMBER_TEXT_SIZE], const SolverSpec *spec, size_t key);

#endif
