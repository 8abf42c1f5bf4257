// The built-in parts and keys.
#ifndef PPN_NEWTON_BUILTIN_H
#define PPN_NEWTON_BUILTIN_H

#include "solvers/parts/part.h"

// Without a table past the last one.
Part builtin_part(PartKind kind, int32_t index);
bool part_is_builtin(Part part);

const ppn_strategy *builtin_default_strategy(void);
// The other parts, and the values of any keys, that go with a strategy unless others are chosen.
const void *builtin_default_table(const ppn_strategy *strategy, PartKind kind);
double builtin_default_value(const ppn_strategy *strategy, const ppn_key *key);
// The linear solver that validation falls back on, whatever the run's own.
Part builtin_validator(void);

// The keys that the Newton loop reads itself.
enum {
    LOOP_KEY_FILTER,
    LOOP_KEY_EIGEN,
    LOOP_KEY_VALIDATE,
    LOOP_KEY_SIMD,
    LOOP_KEY_PREDICT,
    LOOP_KEYS
};

extern const ppn_key loop_keys[LOOP_KEYS];

// The loop's keys, then those of each built-in part. NULL past the last one.
const ppn_key *builtin_key(int32_t index);
bool key_is_builtin(const ppn_key *key);

#endif
