#include "harness/run/plugin.h"

#include <dlfcn.h>

enum { MAX_PLUGINS = 32, MAX_STRATEGIES = 64, MAX_NAME_LENGTH = 32 };

// Like the libraries themselves, these stay until the process ends.
static Plugin plugins[MAX_PLUGINS];
static size_t plugin_count;

const ppn_strategy *strategy_at(size_t index) {
    size_t built_in = 0;
    while (ppn_strategy_at((int32_t)built_in)) built_in++;
    if (index < built_in) return ppn_strategy_at((int32_t)index);
    return index - built_in < plugin_count ? plugins[index - built_in].strategy : NULL;
}

ppn_status strategy_lookup(const ppn_strategy **strategy, const char *name, ppn_error *error) {
    const char *names[MAX_STRATEGIES];
    size_t count = 0, index;
    for (; strategy_at(count); count++) names[count] = strategy_at(count)->name;
    TRY(names_lookup(&index, NAMES(names, count), "solver", name, error));
    *strategy = strategy_at(index);
    return PPN_OK;
}

const Plugin *plugin_of(const ppn_strategy *strategy) {
    for (size_t i = 0; i < plugin_count; i++)
        if (plugins[i].strategy == strategy) return &plugins[i];
    return NULL;
}

static bool is_plain_name(const char *name) {
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
    const size_t length = strspn(name, allowed);
    return length > 0 && length <= MAX_NAME_LENGTH && !name[length];
}

static ppn_status check_strategy(const ppn_strategy *strategy, const char *path, ppn_error *error) {
    if (!strategy)
        return FAIL(error, PPN_INVALID, "%s is no plugin: it does not define ppn_plugin", path);
    if (strategy->version != PPN_STRATEGY_VERSION)
        return FAIL(error, PPN_INVALID,
                    "%s has plugin version %u, but this program takes version %d; build it "
                    "against this program's ppn.h",
                    path, strategy->version, PPN_STRATEGY_VERSION);
    if (!strategy->name || !is_plain_name(strategy->name))
        return FAIL(error, PPN_INVALID,
                    "%s: a strategy's name must be 1 to %d letters, digits, '_' and '-'", path,
                    MAX_NAME_LENGTH);
    const ppn_strategy *namesake;
    if (strategy_lookup(&namesake, strategy->name, NULL) == PPN_OK)
        return FAIL(error, PPN_INVALID, "%s: there is already a strategy named '%s'", path,
                    strategy->name);
    return PPN_OK;
}

ppn_status plugin_load(const char *path, ppn_error *error) {
    if (plugin_count == MAX_PLUGINS)
        return FAIL(error, PPN_INVALID, "%s: more than %d plugins", path, MAX_PLUGINS);
    Plugin plugin;
    TRY(path_absolute(&plugin.path, path, error));
    TRY(digest_of_file(&plugin.digest, plugin.path.text, error));
    void *library = dlopen(plugin.path.text, RTLD_NOW | RTLD_LOCAL);
    if (!library) return FAIL(error, PPN_INVALID, "cannot load the plugin %s", dlerror());
    plugin.strategy = dlsym(library, "ppn_plugin");
    if (plugin_of(plugin.strategy)) return PPN_OK;
    TRY(check_strategy(plugin.strategy, path, error));
    plugins[plugin_count++] = plugin;
    return PPN_OK;
}
