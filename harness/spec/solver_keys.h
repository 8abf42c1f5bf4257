// The keys that one choice of parts has, and their values as text.
#ifndef PPN_SPEC_SOLVER_KEYS_H
#define PPN_SPEC_SOLVER_KEYS_H

#include "scenes/support/number.h"
#include "solvers/parts/part.h"

typedef struct SolverKey {
    const char *name;
    const ppn_key *declaration; // NULL for a key that chooses a part
    Part chosen;                // by such a key
} SolverKey;

// In the order of a canonical spec, which tables and baselines store.
typedef struct SolverKeys {
    SolverKey items[(PART_KINDS + 1) * PPN_MAX_KEYS];
    size_t count;
} SolverKeys;

ppn_status solver_keys_list(SolverKeys *keys, const ppn_solver_options *options, ppn_error *error);
const SolverKey *solver_keys_find(const SolverKeys *keys, const char *name); // or NULL

bool solver_key_is_default(const SolverKey *key, const ppn_solver_options *options);
Text solver_key_text(const SolverKey *key, const ppn_solver_options *options);
Text key_format(const ppn_key *key, double value);
// Takes a word, a number or an expression, and checks it against the key's range.
ppn_status key_parse(double *value, const ppn_key *key, const char *text, ppn_error *error);

#endif
