#include "solvers/parts/instance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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
    if (member_get(&value, solver_members, instance->options, key)) return value;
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

ppn_status instance_code(Codec *codec, Instance *instance) {
    const Part *const part = &instance->part;
    const bool remembers = instance->state && part->memory.save;
    const uint64_t own = remembers ? codec_checksum(part->name, strlen(part->name)) : 0;
    uint64_t writer = own;
    CODEC(codec, writer);
    bool written = remembers;
    codec_flag(codec, &written);
    Codec block = codec_open_block(codec);
    ppn_status status = PPN_OK;
    if (remembers && !codec->reading)
        block.at = part->memory.save(instance->state, block.target, block.size);
    else if (remembers && written && writer == own && !block.broken)
        status = part->memory.restore(instance->state, block.source, block.size);
    codec_close_block(codec, &block);
    return codec->reading ? instance_conclude(instance, status) : PPN_OK;
}
