// Checking a ppn_world before anything is built from it.
#ifndef PPN_SIM_WORLD_H
#define PPN_SIM_WORLD_H

#include "ppn.h"

ppn_status world_check(const ppn_world *world, ppn_error *error);

static inline const char *body_name(const ppn_body *body) {
    return body->name ? body->name : "unnamed";
}

#endif
