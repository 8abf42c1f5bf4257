// Keys that are members of a public struct too. Any other key lives in that struct's `settings`.
#ifndef PPN_PARTS_MEMBERS_H
#define PPN_PARTS_MEMBERS_H

#include "ppn.h"

typedef struct Member {
    const char *key;     // NULL ends a list
    size_t offset, size; // the size tells a bool, an int32_t or enum, and a double apart
} Member;

// Of ppn_solver_options, ppn_world, ppn_body and ppn_pin.
extern const Member solver_members[], world_members[], body_members[], pin_members[];

// Both give false if no member has that key. A value must be in its key's range.
bool member_get(double *value, const Member *members, const void *object, const char *key);
bool member_set(void *object, const Member *members, const char *key, double value);

// The member's value, or else the last setting's, or else the default.
double world_value(const ppn_world *world, const ppn_key *key);
double body_value(const ppn_body *body, const ppn_key *key);

#endif
