#include "harness/run/solver_spec.h"

#include "harness/run/plugin.h"
#include "scenes/support/expression.h"

typedef enum ValueKind { VALUE_CHOICE, VALUE_FLAG, VALUE_NUMBER, VALUE_COUNT } ValueKind;

enum { MAX_CHOICES = 4 };

typedef struct SolverKey {
    const char *name;
    ValueKind kind;
    size_t offset;        // in ppn_solver_options
    const char *strategy; // the only built-in one that reads it, or NULL
    const char *help;
    const char *choices[MAX_CHOICES]; // in the order of their enum
} SolverKey;

#define KEY(name, kind) #name, kind, offsetof(ppn_solver_options, name)

// The order is that of a canonical spec, which tables and baselines store: add keys at the end.
// clang-format off
static const SolverKey keys[] = {
    {KEY(alpha, VALUE_NUMBER), "ppn", "ppn: tightens the threshold after a failure; between 0 and 1", {0}},
    {KEY(beta, VALUE_NUMBER), "ppn", "ppn: relaxes it after a success; from 1 to inf", {0}},
    {KEY(carry, VALUE_FLAG), "ppn", "ppn: project before an iteration's first solve too", {0}},
    {KEY(rank, VALUE_CHOICE), "ppn", "ppn: which elements go first: residual, random or curvature",
     {"residual", "random", "curvature"}},
    {KEY(countdown, VALUE_COUNT), "pdn", "pdn: fully projected solves after a failure", {0}},
    {KEY(linear, VALUE_CHOICE), NULL, "pcg, or llt for Cholesky", {"pcg", "llt"}},
    {KEY(filter, VALUE_CHOICE), NULL, "for negative eigenvalues: clamp, mirror or trust-region",
     {"clamp", "mirror", "trust-region"}},
    {KEY(eigen, VALUE_CHOICE), NULL, "batched, lapack or analytic", {"batched", "lapack", "analytic"}},
    {KEY(cg_tolerance, VALUE_NUMBER), NULL, "the relative residual at which PCG stops", {0}},
    {KEY(warm_start, VALUE_FLAG), NULL, "a retry of PCG starts from the failed solve's iterate", {0}},
    {KEY(validate, VALUE_FLAG), NULL, "confirm convergence with a projected Cholesky solve", {0}},
    {KEY(simd, VALUE_CHOICE), NULL, "best, baseline, avx2 or avx512",
     {"best", "baseline", "avx2", "avx512"}},
};
// clang-format on

_Static_assert(sizeof(ppn_linear) == sizeof(int32_t), "choices are copied as int32_t");

Names solver_spec_keys(void) {
    return NAMES_IN(keys, COUNT_OF(keys), name);
}

const char *solver_spec_key_help(size_t key) {
    return keys[key].help;
}

static double value_of(const ppn_solver_options *options, const SolverKey *key) {
    const void *field = (const char *)options + key->offset;
    if (key->kind == VALUE_FLAG) return *(const bool *)field;
    if (key->kind == VALUE_NUMBER) return *(const double *)field;
    int32_t whole;
    memcpy(&whole, field, sizeof whole);
    return whole;
}

static void set_value(ppn_solver_options *options, const SolverKey *key, double value) {
    void *field = (char *)options + key->offset;
    if (key->kind == VALUE_FLAG)
        *(bool *)field = value != 0;
    else if (key->kind == VALUE_NUMBER)
        *(double *)field = value;
    else
        memcpy(field, &(int32_t){(int32_t)value}, sizeof(int32_t));
}

const char *solver_spec_value(char buffer[NUMBER_TEXT_SIZE], const SolverSpec *spec, size_t key) {
    const double value = value_of(&spec->options, &keys[key]);
    if (keys[key].kind == VALUE_CHOICE) return keys[key].choices[(size_t)value];
    if (keys[key].kind == VALUE_FLAG) return value != 0 ? "true" : "false";
    return number_format(buffer, value);
}

static void write_canonical(SolverSpec *spec) {
    const ppn_solver_options defaults = ppn_solver_options_default();
    snprintf(spec->text, sizeof spec->text, "%s", spec->options.strategy->name);
    char separator = ':', buffer[NUMBER_TEXT_SIZE];
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (value_of(&spec->options, &keys[i]) == value_of(&defaults, &keys[i])) continue;
        string_append(spec->text, sizeof spec->text, "%c%s=%s", separator, keys[i].name,
                      solver_spec_value(buffer, spec, i));
        separator = ',';
    }
}

static ppn_status parse_value(double *value, const SolverKey *key, const char *text,
                              ppn_error *error) {
    size_t index = 0;
    if (key->kind == VALUE_CHOICE) {
        size_t count = 0;
        while (count < MAX_CHOICES && key->choices[count]) count++;
        TRY(names_lookup(&index, NAMES(key->choices, count), key->name, text, error));
        *value = (double)index;
    } else if (key->kind == VALUE_FLAG) {
        const ptrdiff_t found =
            names_find(NAMES_OF("false", "true", "no", "yes", "off", "on", "0", "1"), text);
        if (found < 0)
            return FAIL(error, PPN_INVALID, "%s must be true or false, but is '%s'", key->name,
                        text);
        *value = (double)(found % 2);
    } else if (!number_parse(value, text)) {
        const ppn_status status = expression_evaluate(value, text, NULL, error);
        if (status != PPN_OK)
            return FAIL(error, status, "%s: %s", key->name, error ? error->message : "");
    }
    if (key->kind == VALUE_COUNT) return range_check(RANGE_WHOLE(1, 1e9), key->name, *value, error);
    return PPN_OK;
}

ppn_status solver_spec_set(SolverSpec *spec, const char *key, const char *value, ppn_error *error) {
    size_t index;
    TRY(names_lookup(&index, solver_spec_keys(), "solver key", key, error));
    double number;
    TRY(parse_value(&number, &keys[index], value, error));
    ppn_solver_options changed = spec->options;
    set_value(&changed, &keys[index], number);
    TRY(ppn_solver_options_check(&changed, error));

    const char *reader = keys[index].strategy;
    if (reader && !plugin_of(changed.strategy) && strcmp(reader, changed.strategy->name) != 0)
        spec->unused_key = keys[index].name;
    else
        spec->options = changed;
    write_canonical(spec);
    return PPN_OK;
}

// Ends the item at the first comma outside brackets, and returns the next one or NULL.
static char *split_item(char *item) {
    for (int depth = 0; *item; item++) {
        depth += (*item == '(') - (*item == ')');
        if (*item != ',' || depth > 0) continue;
        *item = '\0';
        return item + 1;
    }
    return NULL;
}

static ppn_status apply_items(SolverSpec *spec, char *items, ppn_error *error) {
    bool seen[COUNT_OF(keys)] = {false};
    struct {
        const char *key, *value;
    } pairs[COUNT_OF(keys)];
    size_t count = 0;
    // All items are split first, so that alpha=0,5 is blamed on its comma and not on the 0.
    for (char *item = items, *next; item; item = next) {
        next = split_item(item);
        item = string_trim(item);
        if (!*item) continue;
        char *equals = strchr(item, '=');
        if (!equals)
            return FAIL(error, PPN_INVALID, "expected KEY=VALUE, but found '%s'%s", item,
                        *item >= '0' && *item <= '9' ? "; the decimal mark is a point" : "");
        *equals = '\0';
        size_t index;
        TRY(names_lookup(&index, solver_spec_keys(), "solver key", string_trim(item), error));
        if (seen[index]) return FAIL(error, PPN_INVALID, "%s is given twice", keys[index].name);
        seen[index] = true;
        pairs[count].key = item;
        pairs[count++].value = string_trim(equals + 1);
    }
    for (size_t i = 0; i < count; i++)
        TRY(solver_spec_set(spec, pairs[i].key, pairs[i].value, error));
    return PPN_OK;
}

ppn_status solver_spec_apply(SolverSpec *spec, const char *assignments, ppn_error *error) {
    char *items = strdup(assignments);
    if (!items) return OUT_OF_MEMORY(error);
    const ppn_status status = apply_items(spec, items, error);
    free(items);
    return status;
}

ppn_status solver_spec_parse(SolverSpec *spec, const char *text, ppn_error *error) {
    *spec = (SolverSpec){.options = ppn_solver_options_default()};
    char name[128];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, ":"), text);
    TRY(strategy_lookup(&spec->options.strategy, string_trim(name), error));
    write_canonical(spec);
    const char *colon = strchr(text, ':');
    const ppn_status status = colon ? solver_spec_apply(spec, colon + 1, error) : PPN_OK;
    if (status != PPN_INVALID || !error) return status;
    return FAIL(error, status, "solver '%.200s': %s", text, error->message);
}

void solver_spec_warn(const SolverSpec *spec) {
    if (spec->unused_key)
        fprintf(stderr, "warning: %s has no use for %s\n", spec->options.strategy->name,
                spec->unused_key);
}
