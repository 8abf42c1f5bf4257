// The section `claims`: each claim's measure, the paper's value, and the band around it.
#include <string.h>

#include "harness/study/definition/measure.h"
#include "harness/study/definition/sections.h"
#include "scenes/support/embedded.h"
#include "solvers/base/vec3.h"

extern const EmbeddedFolder published_tables;

// How far our figure may lie from the paper's. docs/reproduction.md gives the reasons.
static const double EFFECT_FACTOR = 1.5, RATIO_SPREAD = 0.05, LARGE_SHARE_MARGIN = 0.15;

// The same side of 1, and an effect, log(ratio), within EFFECT_FACTOR of the paper's.
static void bound_ratio(Claim *claim) {
    const double weak = pow(claim->paper, 1 / EFFECT_FACTOR),
                 strong = pow(claim->paper, EFFECT_FACTOR);
    claim->direction = claim->paper < 1 ? (Interval){-INFINITY, 1} : (Interval){1, INFINITY};
    claim->band.low = lesser(lesser(weak, strong), claim->paper * (1 - RATIO_SPREAD));
    claim->band.high = greater(greater(weak, strong), claim->paper * (1 + RATIO_SPREAD));
    claim->band.low = greater(claim->band.low, claim->direction.low);
    claim->band.high = lesser(claim->band.high, claim->direction.high);
}

// The same side of one half. A small share claims "this few", so fewer bears it out too.
static void bound_share(Claim *claim) {
    const double share = claim->paper;
    if (share < 0.5) {
        claim->direction = (Interval){-INFINITY, 0.5};
        claim->band = (Interval){0, lesser(share * EFFECT_FACTOR, 0.5)};
    } else {
        claim->direction = (Interval){0.5, INFINITY};
        claim->band = (Interval){greater(share - LARGE_SHARE_MARGIN, 0.5),
                                 lesser(share + LARGE_SHARE_MARGIN, 1)};
    }
}

static ppn_status read_interval(Interval *interval, const Node *node, ppn_error *error) {
    double ends[2];
    TRY(node_numbers(ends, 2, node, RANGE_CLOSED(-INFINITY, INFINITY), NULL, error));
    if (ends[0] > ends[1]) return NODE_FAIL(error, node, "'%s' must be [low, high]", node->key);
    *interval = (Interval){ends[0], ends[1]};
    return PPN_OK;
}

static ppn_status read_bounds(Claim *claim, const Node *node, ppn_error *error) {
    const Node *band, *direction = node_find(node, "direction");
    TRY(node_require(&band, node, "band", error));
    if (band->kind == NODE_SCALAR) {
        size_t rule = 0;
        TRY(node_choice(&rule, band, NAMES_OF("ratio", "share"), error));
        if (!(claim->paper > 0))
            return NODE_FAIL(error, band, "the band '%s' needs a 'paper' above 0", band->text);
        (rule == 0 ? bound_ratio : bound_share)(claim);
    } else {
        TRY(read_interval(&claim->band, band, error));
        claim->direction = (Interval){0, 0}; // empty: outside the band is not reproduced
    }
    return direction ? read_interval(&claim->direction, direction, error) : PPN_OK;
}

static void find_statement(Claim *claim, const Table *statements, const char *experiment) {
    char id[256];
    snprintf(id, sizeof id, "%s/%s", experiment, claim->name);
    for (size_t row = 0; row < statements->rows.count; row++) {
        if (!names_equal(table_text(statements, row, "claim"), id)) continue;
        claim->paper = table_number(statements, row, "value");
        snprintf(claim->prose, sizeof claim->prose, "%s", table_text(statements, row, "prose"));
    }
}

static ppn_status read_claim(Experiment *experiment, const Node *node, const Table *statements,
                             ppn_error *error) {
    TRY(node_check_name(node, error));
    TRY(node_check_keys(node, NAMES_OF("text", "measure", "where", "paper", "direction", "band"),
                        error));
    Claim claim = {.name = node->key, .text = node->key, .paper = NAN};
    find_statement(&claim, statements, experiment->statements);
    TRY(node_text(&claim.text, node_find(node, "text"), error));
    TRY(node_number(&claim.paper, node_find(node, "paper"), RANGE_FINITE, NULL, error));
    TRY(node_require(&claim.measure, node, "measure", error));
    TRY(measure_check(claim.measure, error));
    TRY(conditions_read(&claim.where, node_find(node, "where"), NULL, error));
    TRY(read_bounds(&claim, node, error));
    return ARRAY_PUSH(&experiment->claims, claim) == PPN_OK ? PPN_OK : OUT_OF_MEMORY(error);
}

ppn_status claims_read(Experiment *experiment, const Node *node, ppn_error *error) {
    if (!node) return PPN_OK;
    TRY(node_expect(node, NODE_MAP, error));
    const EmbeddedFile *file = embedded_find(&published_tables, "statements.csv");
    Table statements = {0};
    ppn_status status = table_parse(&statements, file->name, file->data, file->size, error);
    for (size_t i = 0; status == PPN_OK && i < node->count; i++)
        status = read_claim(experiment, &node->items[i], &statements, error);
    table_free(&statements);
    return status;
}
