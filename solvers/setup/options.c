#include "solvers/setup/options.h"

#include <strings.h>

#include "solvers/base/error.h"
#include "solvers/linalg/cholesky.h"
#include "solvers/parts/members.h"

enum { MAX_THREADS = 1024 };

ppn_solver_options ppn_solver_options_default(void) {
    ppn_solver_options options = {.strategy = builtin_default_strategy()};
    const ppn_key *key;
    for (int32_t i = 0; (key = builtin_key(i)); i++)
        member_set(&options, solver_members, key->name, key->default_value);
    return options;
}

const void *options_table(const ppn_solver_options *options, PartKind kind) {
    const void *const given[PART_KINDS] = {options->method, options->strategy,
                                           options->linear_solver, options->preconditioner,
                                           options->line_search};
    if (given[kind] || kind == PART_STRATEGY) return given[kind];
    return kind == PART_LINEAR_SOLVER && options->linear != PPN_LINEAR_PCG
               ? builtin_part(kind, (int32_t)options->linear).table
               : builtin_default_table(options, kind);
}

bool options_use(const ppn_solver_options *options, PartKind kind) {
    const ppn_method *const method = options_table(options, PART_METHOD);
    const ppn_linear_solver *const linear = options_table(options, PART_LINEAR_SOLVER);
    switch (kind) {
    case PART_STRATEGY: return options_named_part(options).kind == PART_STRATEGY;
    case PART_LINEAR_SOLVER: return method->solves;
    case PART_PRECONDITIONER: return method->solves && linear->preconditioned;
    case PART_LINE_SEARCH: return method->searches;
    default: return true;
    }
}

void options_choose(ppn_solver_options *options, Part part) {
    switch (part.kind) {
    case PART_METHOD: options->method = part.table; break;
    case PART_STRATEGY: options->strategy = part.table; break;
    case PART_PRECONDITIONER: options->preconditioner = part.table; break;
    case PART_LINE_SEARCH: options->line_search = part.table; break;
    default:
        options->linear_solver = part.table;
        options->linear = part.table == builtin_part(part.kind, PPN_LINEAR_LLT).table
                              ? PPN_LINEAR_LLT
                              : PPN_LINEAR_PCG;
    }
}

double options_get(const ppn_solver_options *options, const ppn_key *key) {
    double value = builtin_default_value(options, key);
    if (key_is_builtin(key) && member_get(&value, solver_members, options, key->name)) return value;
    const ppn_setting *const setting = setting_find(options->settings, PPN_MAX_SETTINGS, key->name);
    return setting ? setting->value : value;
}

ppn_status options_set(ppn_solver_options *options, const ppn_key *key, double value,
                       ppn_error *error) {
    if (key_is_builtin(key) && member_set(options, solver_members, key->name, value)) return PPN_OK;
    for (ppn_setting *setting = options->settings; setting < options->settings + PPN_MAX_SETTINGS;
         setting++) {
        if (setting->key && strcasecmp(setting->key, key->name) != 0) continue;
        *setting = (ppn_setting){key->name, value};
        return PPN_OK;
    }
    return FAIL(error, PPN_INVALID, "a solver takes at most %d settings", PPN_MAX_SETTINGS);
}

const ppn_key *solver_key(const Solver *solver, const char *name) {
    const ppn_key *found = part_key((Part){.keys = loop_keys, .key_count = LOOP_KEYS}, name);
    for (PartKind kind = 0; kind < PART_KINDS; kind++) {
        const ppn_key *const key = part_key(solver->parts[kind].part, name);
        if (key && (!found || key_is_builtin(found))) found = key;
    }
    return found;
}

static ppn_status choose_parts(Solver *solver, ppn_error *error) {
    ppn_solver_options *const options = &solver->options;
    if ((unsigned)options->linear > PPN_LINEAR_LLT)
        return FAIL(error, PPN_INVALID, "linear is none of its enum's values");
    for (PartKind kind = 0; kind < PART_KINDS; kind++) {
        if (!options_use(options, kind)) continue;
        const Part part = part_of(kind, options_table(options, kind));
        TRY(part_check(part, error));
        options_choose(options, part);
        solver->parts[kind].part = part;
    }
    return PPN_OK;
}

static ppn_status check_members(const ppn_solver_options *options, ppn_error *error) {
    if (options->threads < 0 || options->threads > MAX_THREADS)
        return FAIL(error, PPN_INVALID, "threads must be from 0 to %d, not %d", MAX_THREADS,
                    options->threads);
    if (!ppn_simd_supported(options->simd))
        return FAIL(error, PPN_INVALID, "this CPU does not have the chosen SIMD path");
    const ppn_key *key;
    double value;
    for (int32_t i = 0; (key = builtin_key(i)); i++)
        if (member_get(&value, solver_members, options, key->name))
            TRY(key_check_value(key, value, error));
    return PPN_OK;
}

static ppn_status apply_settings(Solver *solver, const ppn_setting *settings, ppn_error *error) {
    for (int i = 0; i < PPN_MAX_SETTINGS; i++) solver->options.settings[i] = (ppn_setting){0};
    for (const ppn_setting *setting = settings; setting < settings + PPN_MAX_SETTINGS; setting++) {
        if (!setting->key) continue;
        const ppn_key *const key = solver_key(solver, setting->key);
        if (!key)
            return FAIL(error, PPN_INVALID, "no part of this solver has the key '%.200s'",
                        setting->key);
        TRY(key_check_value(key, setting->value, error));
        TRY(options_set(&solver->options, key, setting->value, error));
    }
    return PPN_OK;
}

static ppn_status give_values(Instance *instance, const Solver *solver, ppn_error *error) {
    const Part part = instance->part;
    for (int32_t i = 0; i < part.key_count; i++) {
        const ppn_key *const key = &part.keys[i];
        const bool hidden = solver_key(solver, key->name) != key;
        if (hidden && !key_is_builtin(key))
            return FAIL(
                error, PPN_INVALID,
                "the %s '%s' and another part of this solver both declare the key '%s'; rename one",
                part_noun(part.kind), part.name, key->name);
        instance->values[i] = hidden ? key->default_value : options_get(&solver->options, key);
        if (hidden) member_get(&instance->values[i], solver_members, &solver->options, key->name);
    }
    return PPN_OK;
}

// Unless a part has taken its name.
static double loop_value(const Solver *solver, const ppn_key *key) {
    return solver_key(solver, key->name) == key ? options_get(&solver->options, key) : 0;
}

ppn_status solver_resolve(Solver *solver, const ppn_solver_options *options, ppn_error *error) {
    *solver = (Solver){.options = *options};
    TRY(cholesky_check_version(error));
    TRY(choose_parts(solver, error));
    TRY(apply_settings(solver, options->settings, error));
    TRY(check_members(&solver->options, error));
    for (PartKind kind = 0; kind < PART_KINDS; kind++)
        TRY(give_values(&solver->parts[kind], solver, error));
    solver->predict = loop_value(solver, &loop_keys[LOOP_KEY_PREDICT]) != 0;
    if (options_use(options, PART_STRATEGY))
        solver->local = (Local)loop_value(solver, &loop_keys[LOOP_KEY_LOCAL]);
    return PPN_OK;
}

ppn_status ppn_solver_options_check(const ppn_solver_options *options, ppn_error *error) {
    Solver solver;
    return solver_resolve(&solver, options, error);
}
