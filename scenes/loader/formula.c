#include "scenes/loader/scene_file.h"

// Each takes some 10 kB, and aliases would let a small file ask for a million.
enum { MAX_PARSERS = 10000 };

ppn_status formula_compile(Formula *formula, ScenePlan *plan, const Node *node, const Scope *scope,
                           ppn_error *error) {
    TRY(node_expect(node, NODE_SCALAR, error));
    *formula = (Formula){.node = node, .previous = plan->formulas};
    plan->formulas = formula;
    ppn_error cause;
    const ppn_status status = expression_compile(&formula->expression, node->text, scope, &cause);
    if (status != PPN_OK) (void)NODE_FAIL(error, node, "%s: %s", node->key, cause.message);
    plan->parser_count += formula->expression.parser != NULL;
    if (plan->parser_count <= MAX_PARSERS) return status;
    return NODE_FAIL(error, node, "more than the limit of %d expressions; use copies", MAX_PARSERS);
}

ppn_status formula_compile_vector(Formula formulas[3], ScenePlan *plan, const Node *node,
                                  const Scope *scope, ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect_numbers(node, 3, error));
    for (size_t i = 0; i < 3; i++)
        TRY(formula_compile(&formulas[i], plan, &node->items[i], scope, error));
    return PPN_OK;
}

ppn_status formula_evaluate(double *values, const Formula *formulas, size_t count,
                            ppn_error *error) {
    for (size_t i = 0; i < count; i++) {
        const Node *node = formulas[i].node;
        values[i] = expression_value(&formulas[i].expression);
        if (node)
            TRY(node_locate(range_check(RANGE_FINITE, node->key, values[i], error), node, error));
    }
    return PPN_OK;
}
