// A part at work: its state, the values of its keys, and how its faults become errors.
#ifndef PPN_PARTS_INSTANCE_H
#define PPN_PARTS_INSTANCE_H

#include "solvers/base/codec.h"
#include "solvers/parts/part.h"

typedef struct Instance {
    Part part;
    double values[PPN_MAX_KEYS];
    const ppn_solver_options *options;
    ppn_error *error;
    void *state;
    bool misused; // its view; `error` says how
} Instance;

// Call with `part` and `values` set. The options and the error must stay where they are.
ppn_status instance_start(Instance *instance, const ppn_solver_options *options, ppn_error *error);
void instance_free(Instance *instance); // a zeroed one is fine

// Saves the part's memory, or restores it if it is from a part of the same name.
ppn_status instance_code(Codec *codec, Instance *instance);

// One of the part's keys, or else a member of the options: a part may hand its view on to a
// built-in one. Any other name is a misuse, and gives NaN.
double instance_value(Instance *instance, const char *key);

// Notes what a part did wrong in a call that has no status to return. `deed` follows its name.
void instance_blame(Instance *instance, const char *deed);
// Call after each operation, with its status. A failure's message then names the part.
ppn_status instance_conclude(Instance *instance, ppn_status status);

#endif
