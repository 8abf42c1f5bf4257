#include "solvers/setup/builtin.h"

#include <string.h>

#include "solvers/linear/linear.h"
#include "solvers/methods/methods.h"
#include "solvers/methods/strategies/strategies.h"
#include "solvers/minimizer/line_searches/line_searches.h"
#include "solvers/minimizer/minimizer.h"

// To add a part, write its file and name it here.
static const void *const *const TABLES[PART_KINDS] = {
    [PART_METHOD] = (const void *const[]){&method_newton, &method_lbfgs, &method_ncg, &method_vbd,
                                          &method_kinetic, &method_steihaug, &method_lagged, NULL},
    [PART_STRATEGY] =
        (const void *const[]){&strategy_pn, &strategy_pdn, &strategy_ppn, &strategy_newton,
                              &strategy_shift, &strategy_fast, NULL},
    [PART_LINEAR_SOLVER] = (const void *const[]){&linear_pcg, &linear_llt, NULL}, // as ppn_linear
    [PART_PRECONDITIONER] =
        (const void *const[]){&preconditioner_block_jacobi, &preconditioner_two_level, NULL},
    [PART_LINE_SEARCH] = (const void *const[]){&line_search_armijo, &line_search_parabola, NULL},
};

const ppn_key loop_keys[LOOP_KEYS] = {
    {"filter", "what becomes of negative eigenvalues", PPN_KEY_CHOICE,
     .choices = {"clamp", "mirror", "trust-region"}},
    {"eigen", "how element Hessians are decomposed", PPN_KEY_CHOICE,
     .choices = {"batched", "lapack", "analytic"}},
    {"validate", "confirm convergence with a fully projected solve", PPN_KEY_FLAG,
     .default_value = true},
    {"local", "Newton iterations on the part of the mesh that has not converged", PPN_KEY_CHOICE,
     .choices = {"false", "true", "auto"}},
    {"simd", "the SIMD path", PPN_KEY_CHOICE, .choices = {"best", "baseline", "avx2", "avx512"}},
    {"predict", "start each time step where the velocities lead, if the energy is lower there",
     PPN_KEY_FLAG, .default_value = false},
};

// A spec with a name: what goes with that method or strategy in place of the paper's defaults.
typedef struct Preset {
    const void *named, *parts[PART_KINDS];
    ppn_setting settings[PPN_MAX_KEYS];
} Preset;

static const Preset PRESETS[] = {
    {&strategy_fast,
     {[PART_PRECONDITIONER] = &preconditioner_two_level},
     {{"inexact", 0.05}, {"predict", true}, {"local", LOCAL_AUTO}}},
    {&method_lbfgs, {[PART_LINEAR_SOLVER] = &linear_llt}, {{"predict", true}}},
    {&method_ncg, .settings = {{"predict", true}}},
    {&method_vbd, .settings = {{"predict", true}}},
    {.named = NULL}, // of any other
};

Part options_named_part(const ppn_solver_options *options) {
    return options->method && options->method != &method_newton
               ? part_of(PART_METHOD, options->method)
               : part_of(PART_STRATEGY, options->strategy);
}

static const Preset *preset_of(const ppn_solver_options *options) {
    const void *const named = options_named_part(options).table;
    const Preset *preset = PRESETS;
    while (preset->named && preset->named != named) preset++;
    return preset;
}

const void *builtin_default_table(const ppn_solver_options *options, PartKind kind) {
    const void *const table = preset_of(options)->parts[kind];
    return table ? table : TABLES[kind][0];
}

double builtin_default_value(const ppn_solver_options *options, const ppn_key *key) {
    const ppn_setting *const setting =
        setting_find(preset_of(options)->settings, PPN_MAX_KEYS, key->name);
    return setting && key_is_builtin(key) ? setting->value : key->default_value;
}

const ppn_strategy *builtin_default_strategy(void) {
    return &strategy_ppn;
}

Part builtin_part(PartKind kind, int32_t index) {
    const void *const *table = TABLES[kind];
    while (*table && table - TABLES[kind] != index) table++;
    return part_of(kind, *table);
}

bool part_is_builtin(Part part) {
    for (const void *const *table = TABLES[part.kind]; *table; table++)
        if (*table == part.table) return true;
    return false;
}

const ppn_key *builtin_key(int32_t index) {
    if (index < LOOP_KEYS) return &loop_keys[index];
    index -= LOOP_KEYS;
    for (PartKind kind = 0; kind < PART_KINDS; kind++)
        for (const void *const *table = TABLES[kind]; *table; table++) {
            const Part part = part_of(kind, *table);
            if (index < part.key_count) return &part.keys[index];
            index -= part.key_count;
        }
    return NULL;
}

bool key_is_builtin(const ppn_key *key) {
    for (int32_t i = 0; builtin_key(i); i++)
        if (builtin_key(i) == key) return true;
    return false;
}

static const void *find(PartKind kind, const char *name) {
    const void *const *table = TABLES[kind];
    while (*table && strcmp(part_of(kind, *table).name, name) != 0) table++;
    return *table;
}

const ppn_method *ppn_method_at(int32_t index) {
    return builtin_part(PART_METHOD, index).table;
}

const ppn_method *ppn_method_find(const char *name) {
    return find(PART_METHOD, name);
}

const ppn_strategy *ppn_strategy_at(int32_t index) {
    return builtin_part(PART_STRATEGY, index).table;
}

const ppn_strategy *ppn_strategy_find(const char *name) {
    return find(PART_STRATEGY, name);
}

const ppn_linear_solver *ppn_linear_solver_find(const char *name) {
    return find(PART_LINEAR_SOLVER, name);
}

const ppn_preconditioner *ppn_preconditioner_find(const char *name) {
    return find(PART_PRECONDITIONER, name);
}

const ppn_line_search *ppn_line_search_find(const char *name) {
    return find(PART_LINE_SEARCH, name);
}
