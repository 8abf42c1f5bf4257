// The section `claims`: each claim's measure, its cases, and the paper's value.
#include "harness/study/definition/bands.h"
#include "harness/study/definition/measure.h"
#include "harness/study/definition/sections.h"
#include "scenes/support/embedded.h"

extern const EmbeddedFolder published_tables;

static void add_case(Claim *claim, const Conditions *own) {
    for (size_t known = 0; known < claim->cases.count; known++)
        if (conditions_equal(&claim->cases.items[known], own)) return;
    PUSH(&claim->cases, *own);
}

// A case for each combination of values that the rows selected by `where` have under these keys.
static ppn_status add_cases(Claim *claim, const Conditions *where, const Node *each,
                            const Table *rows, Names keys, ppn_error *error) {
    for (size_t row = 0; row < rows->rows.count; row++) {
        if (!conditions_hold(where, rows, row)) continue;
        Conditions own = *where;
        for (size_t i = 0; i < each->count; i++) {
            const char *key = "";
            TRY(node_text(&key, &each->items[i], error));
            key = column_of_key(key);
            TRY(names_lookup(NULL, keys, "key of the grid", key, error));
            TRY(conditions_add_equal(&own, key, table_text(rows, row, key), error));
        }
        add_case(claim, &own);
    }
    return claim->cases.count ? PPN_OK
                              : FAIL(error, PPN_INVALID, "'where' leaves no case to count");
}

// Without a grid, the cases are the rows of the main table.
static ppn_status add_summary_cases(Claim *claim, const Conditions *where, const Node *each,
                                    const Experiment *experiment, ppn_error *error) {
    SCOPED(table_free) Table rows = {0};
    for (size_t i = 0; i < experiment->summaries.count; i++) {
        const Summary *summary = &experiment->summaries.items[i];
        for (size_t row = 0; names_equal(summary->name, "main") && row < summary->rows.count;
             row++) {
            table_add_row(&rows);
            table_set_text(&rows, "row", summary->rows.items[row].name);
        }
    }
    return add_cases(claim, where, each, &rows, NAMES_OF("row"), error);
}

static ppn_status read_cases(Claim *claim, const Experiment *experiment, const Node *node,
                             ppn_error *error) {
    Conditions where = {0};
    TRY(conditions_read(&where, node_find(node, "where"), NULL, error));
    const Node *each = node_find(node, "each"), *holds = node_find(node, "holds");
    if (!each && !holds) {
        add_case(claim, &where);
        return PPN_OK;
    }
    TRY(node_require(&each, node, "each", error));
    TRY(node_require(&holds, node, "holds", error));
    TRY(node_expect(each, NODE_LIST, error));
    TRY(interval_read(&claim->holds, holds, error));
    claim->counts_cases = true;
    claim->paper = NAN; // a published value is one of the measure, and no share of cases
    const Grid *grid = &experiment->grid;
    return node_locate(
        experiment_has_runs(experiment)
            ? add_cases(claim, &where, each, &grid->points, strings_view(&grid->varied), error)
            : add_summary_cases(claim, &where, each, experiment, error),
        each, error);
}

static ppn_status read_claim(Experiment *experiment, const Node *node, const Table *statements,
                             ppn_error *error) {
    TRY(node_check_name(node, error));
    TRY(node_check_keys(node,
                        NAMES_OF("text", "headline", "measure", "where", "each", "holds", "paper",
                                 "direction", "band"),
                        error));
    // Past the last row, a table's cells are empty.
    const Text id = text_of("%s/%s", experiment->statements, node->key);
    const size_t stated = (size_t)table_find_row(statements, "claim", id.text);
    PUSH(&experiment->claims,
         (Claim){.name = node->key,
                 .text = node->key,
                 .headline = "",
                 .paper = table_number(statements, stated, "value"),
                 .prose = text_of("%s", table_text(statements, stated, "prose"))});
    Claim *claim = &experiment->claims.items[experiment->claims.count - 1];
    TRY(node_text(&claim->text, node_find(node, "text"), error));
    TRY(node_text(&claim->headline, node_find(node, "headline"), error));
    TRY(node_require(&claim->measure, node, "measure", error));
    TRY(measure_read(&claim->timed, experiment, claim->measure, error));
    TRY(read_cases(claim, experiment, node, error));
    TRY(node_number(&claim->paper, node_find(node, "paper"), RANGE_FINITE, NULL, error));
    return bands_read(claim, node, error);
}

ppn_status claims_read(Experiment *experiment, const Node *node, ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect(node, NODE_MAP, error));
    SCOPED(table_free) Table statements = table_embedded(&published_tables, "statements.csv");
    for (size_t i = 0; i < node->count; i++)
        TRY(read_claim(experiment, &node->items[i], &statements, error));
    return PPN_OK;
}
