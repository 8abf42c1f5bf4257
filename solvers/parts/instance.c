#include "solvers/parts/instance.h"

#include <math.h>
#include <stdlib.h>

#include "solvers/base/error.h"
#include "solvers/parts/members.h"

ppn_status instance_start(Instance *instance, const ppn_solver_options *options, ppn_error *error) {
    instance->options = options;
    instance->error = error;
    instance->state = calloc(1, instance->part.state_size ? instance->part.state_size : 1);
    return instance->state ? PPN_OK : PPN_OUT_OF_MEMORY;
}

void instance_free(Instance *instance) {
    if (instance->state && instance->part.release) instance->part.release(instance->state);
    free(instance->state);
    instance->state = NULL;
}

void instance_blame(Instance *instance, const char *deed) {
    if (!instance->misused)
        error_format(instance->error, "the %s '%s' %s", part_noun(instance->part.kind),
                     instance->part.name, deed);
    instance->misused = true;
}

double instance_value(Instance *instance, const char *key) {
    const ppn_key *const own = part_key(instance->part, key);
    if (own) return instance->values[own - instance->part.keys];
    double value = NAN;
    if (member_get(&value, instance->options, key)) return value;
    char deed[128];
    snprintf(deed, sizeof deed, "asked for the key '%.64s', which it does not declare", key);
    instance_blame(instance, deed);
    return NAN;
}

ppn_status instance_conclude(Instance *instance, ppn_status status) {
    if (instance->misused) {
        instance->misused = false;
        return PPN_INVALID;
    }
    if (status == PPN_OK || status == PPN_OUT_OF_MEMORY) return status;
    const char *const cause = instance->error->message;
    return FAIL(instance->error, PPN_FAILED, "the %s '%s' failed%s%.900s",
                part_noun(instance->part.kind), instance->part.name, *cause ? ": " : "", cause);
}
