// The built-in parts and keys.
#ifndef PPN_SETUP_BUILTIN_H
#define PPN_SETUP_BUILTIN_H

#include "solvers/parts/part.h"

// Without a table past the last one.
Part builtin_part(PartKind kind, int32_t index);
bool part_is_builtin(Part part);

const ppn_strategy *builtin_default_strategy(void);
// What a spec is named after: the strategy of Newton's method, or else the method.
Part options_named_part(const ppn_solver_options *options);
// The other parts, and the values of any keys, that go with that one unless others are chosen.
const void *builtin_default_table(const ppn_solver_options *options, PartKind kind);
double builtin_default_value(const ppn_solver_options *options, const ppn_key *key);

// The keys that the loop reads itself. Those before LOOP_KEY_SIMD are only for Newton's method.
enum {
    LOOP_KEY_FILTER,
    LOOP_KEY_EIGEN,
    LOOP_KEY_VALIDATE,
    LOOP_KEY_LOCAL,
    LOOP_KEY_SIMD,
    LOOP_KEY_PREDICT,
    LOOP_KEYS
};

extern const ppn_key loop_keys[LOOP_KEYS];

// The loop's keys, then those of each built-in part. NULL past the last one.
const ppn_key *builtin_key(int32_t index);
bool key_is_builtin(const ppn_key *key);

#endif
