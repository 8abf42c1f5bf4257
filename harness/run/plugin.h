// The strategies that this process knows: the built-in ones, then those of --plugin.
#ifndef PPN_RUN_PLUGIN_H
#define PPN_RUN_PLUGIN_H

#include "harness/io/file.h"
#include "scenes/support/sha256.h"

typedef struct Plugin {
    const ppn_strategy *strategy;
    Path path; // absolute
    Digest digest;
} Plugin;

ppn_status plugin_load(const char *path, ppn_error *error);
const Plugin *plugin_of(const ppn_strategy *strategy); // NULL for a built-in strategy

const ppn_strategy *strategy_at(size_t index); // NULL past the last one
ppn_status strategy_lookup(const ppn_strategy **strategy, const char *name, ppn_error *error);

#endif
