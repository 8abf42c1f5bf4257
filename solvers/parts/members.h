// The built-in keys that are members of ppn_solver_options too. Any other key lives in `settings`.
#ifndef PPN_PARTS_MEMBERS_H
#define PPN_PARTS_MEMBERS_H

#include "ppn.h"

// Both give false if there is no member of that name. A value must be in its key's range.
bool member_get(double *value, const ppn_solver_options *options, const char *name);
bool member_set(ppn_solver_options *options, const char *name, double value);

#endif
