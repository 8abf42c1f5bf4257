// The names that a scene file defines: its parameters and derived values.
#include <string.h>

#include "scenes/loader/scene_file.h"

Names local_names(void) {
    static const char *const LOCALS[LOCAL_COUNT] = {
        "t", "i", "x", "y", "z", "x_min", "y_min", "z_min", "x_max", "y_max", "z_max"};
    return NAMES(LOCALS, LOCAL_COUNT);
}

static Definition number(const char *name, const char *fallback, NumberRange range,
                         const char *about) {
    return (Definition){.name = name, .about = about, .range = range, .fallback = fallback};
}

static Definition choice(const char *name, const char *fallback, Names choices, const char *about) {
    return (Definition){.name = name,
                        .about = about,
                        .kind = PARAMETER_CHOICE,
                        .choices = choices,
                        .fallback = fallback};
}

static void define_common(Scene *scene) {
    static const char *const BARRIERS[] = {
        [PPN_BARRIER_CUBIC] = "cubic", [PPN_BARRIER_LOG] = "log"};
    static const char *const FILTERS[] = {[PPN_STEP_FILTER_INTERSECTION] = "intersection",
                                          [PPN_STEP_FILTER_CCD] = "ccd",
                                          [PPN_STEP_FILTER_AUTO] = "auto"};
    const Definition common[COMMON_COUNT] = {
        number("dt", "0.03333333333333333", RANGE_POSITIVE, "time step, s"),
        number("duration", "1", RANGE_POSITIVE, "simulated time, s"),
        number("tolerance", "1e-3", RANGE_POSITIVE, "on a Newton step, m/s (quasistatic: m)"),
        number("max_iterations", "10000", RANGE_WHOLE(1, INT32_MAX), "in one time step"),
        number("contact_stiffness", "1e8", RANGE_OPEN(0, 1e20), "of the barrier, N/m²"),
        choice("barrier", "cubic", NAMES(BARRIERS, COUNT_OF(BARRIERS)), "cubic or log"),
        choice("step_filter", "auto", NAMES(FILTERS, COUNT_OF(FILTERS)),
               "auto, intersection or ccd"),
        number("seed", "0", RANGE_WHOLE(0, 0x1p53 - 1), "other than 0: perturbs the start"),
    };
    memcpy(scene->definitions, common, sizeof common);
    scene->definition_count = COMMON_COUNT;
}

static ppn_status read_range(NumberRange *range, const Node *node, ppn_error *error) {
    const Node *min = node_find(node, "min"), *above = node_find(node, "above");
    const Node *max = node_find(node, "max"), *below = node_find(node, "below");
    if ((min && above) || (max && below))
        return NODE_FAIL(error, node, "%s: give min or above, and max or below", node->key);
    TRY(node_number(&range->min, min ? min : above, RANGE_FINITE, NULL, error));
    TRY(node_number(&range->max, max ? max : below, RANGE_FINITE, NULL, error));
    range->open_min = !min;
    range->open_max = !max;
    return PPN_OK;
}

// Either just the default, or a map with more.
static ppn_status read_parameter(Definition *definition, const Node *node, bool is_common,
                                 ppn_error *error) {
    definition->value = node;
    if (node->kind != NODE_MAP) return node_expect(node, NODE_SCALAR, error);
    const char *const keys[] = {"default", "about", "type", "min", "max", "above", "below"};
    TRY(node_check_keys(node, NAMES(keys, is_common ? 2 : COUNT_OF(keys)), error));
    TRY(node_require(&definition->value, node, "default", error));
    TRY(node_expect(definition->value, NODE_SCALAR, error));
    TRY(node_text(&definition->about, node_find(node, "about"), error));
    if (is_common) return PPN_OK;
    size_t type = 0;
    TRY(node_choice(&type, node_find(node, "type"), NAMES_OF("number", "integer", "mesh"), error));
    definition->range.whole = type == 1;
    definition->kind = type == 2 ? PARAMETER_MESH : PARAMETER_NUMBER;
    return read_range(&definition->range, node, error);
}

static ppn_status define(Scene *scene, const Node *node, bool settable, ppn_error *error) {
    const ptrdiff_t known =
        names_find(NAMES_IN(scene->definitions, scene->definition_count, name), node->key);
    if (known >= 0 && settable)
        return read_parameter(&scene->definitions[known], node, true, error);
    if (known >= 0) return NODE_FAIL(error, node, "'%s' is a parameter already", node->key);
    if (!expression_allows_name(node->key) || names_find(local_names(), node->key) >= 0)
        return NODE_FAIL(
            error, node,
            "'%s' cannot name a value: use letters, digits and _, start with a letter, "
            "and avoid t, i, x, y, z and the names of functions",
            node->key);
    if (scene->definition_count == SCENE_MAX_NAMES)
        return NODE_FAIL(error, node, "more than the limit of %d parameters and derived values",
                         SCENE_MAX_NAMES);
    Definition *definition = &scene->definitions[scene->definition_count++];
    *definition = number(node->key, "", RANGE_FINITE, "");
    if (!settable) TRY(node_expect(node, NODE_SCALAR, error));
    return read_parameter(definition, node, false, error);
}

static ppn_status define_all(Scene *scene, const Node *map, bool settable, ppn_error *error) {
    TRY(node_expect(map, NODE_MAP, error));
    if (settable) TRY(node_check_commas(map, error));
    for (size_t i = 0; map && i < map->count; i++)
        TRY(define(scene, &map->items[i], settable, error));
    return PPN_OK;
}

ppn_status definitions_read(Scene *scene, const Node *root, ppn_error *error) {
    define_common(scene);
    TRY(define_all(scene, node_find(root, "parameters"), true, error));
    scene->parameter_count = scene->definition_count;
    TRY(define_all(scene, node_find(root, "derived"), false, error));

    const Node *scales = node_find(root, "scales");
    TRY(node_check_keys(scales, scale_names(), error));
    for (size_t scale = 0; scale < SCALE_COUNT; scale++) {
        const Node *values = scene->scales[scale] =
            node_find(scales, names_at(scale_names(), scale));
        TRY(node_check_keys(values, scene_parameter_names(scene), error));
        for (size_t i = 0; values && i < values->count; i++)
            TRY(node_expect(&values->items[i], NODE_SCALAR, error));
    }
    return PPN_OK;
}
