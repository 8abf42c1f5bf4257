#include "harness/study/claims.h"

#include <string.h>

#include "scenes/support/embedded.h"

extern const EmbeddedFolder published_tables;

// How far our figure may lie from the paper's. docs/reproduction.md gives the reasons.
static const double EFFECT_FACTOR = 1.5, RATIO_SPREAD = 0.05, LARGE_SHARE_MARGIN = 0.15;

// ---- Reading ------------------------------------------------------------------------------------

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
    TRY(filter_read(&claim.where, node_find(node, "where"), NULL, error));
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

// ---- Judging ------------------------------------------------------------------------------------

enum { REPRODUCED, DIRECTION_ONLY, NOT_REPRODUCED, NOT_RUN, VERDICT_COUNT };

Names verdict_names(void) {
    static const char *const names[VERDICT_COUNT] = {"reproduced", "direction-only",
                                                     "not-reproduced", STATUS_NOT_RUN};
    return NAMES(names, VERDICT_COUNT);
}

const char *claim_verdict(const Claim *claim, const Measurement *measurement) {
    const double value = measurement->value;
    const Interval direction = claim->direction, band = claim->band;
    const bool has_direction = direction.low < direction.high;
    const bool direction_holds = (value > direction.low || direction.low == -INFINITY) &&
                                 (value < direction.high || direction.high == INFINITY);
    size_t verdict = NOT_REPRODUCED;
    if (measurement->outcome != OUTCOME_MEASURED)
        verdict = measurement->outcome == OUTCOME_RUN_FAILED ? NOT_REPRODUCED : NOT_RUN;
    else if (value >= band.low && value <= band.high && (direction_holds || !has_direction))
        verdict = REPRODUCED;
    else if (has_direction && direction_holds)
        verdict = DIRECTION_ONLY;
    return names_at(verdict_names(), verdict);
}

static void set_rounded(Table *table, const char *column, double value) {
    if (isnan(value))
        table_set_text(table, column, "");
    else
        table_set_format(table, column, "%.4g", value);
}

static void set_note(Table *claims, const Result *result, const Measurement *measurement) {
    const double minutes = result->experiment->cpu_minutes;
    const char *const note = result_count_made(result) > 0 ? measurement->note : "left out";
    if (measurement->outcome == OUTCOME_NOT_RUN && minutes > 0)
        table_set_format(claims, "note", "%s; about %g CPU-minutes for the whole experiment", note,
                         minutes);
    else
        table_set_text(claims, "note", note);
}

ppn_status claims_judge(Table *claims, const Result *result, ppn_error *error) {
    const Experiment *experiment = result->experiment;
    for (size_t i = 0; i < experiment->claims.count; i++) {
        const Claim *claim = &experiment->claims.items[i];
        Measurement measurement;
        TRY(measure_evaluate(&measurement, claim->measure, &claim->where, result, error));
        table_add_row(claims);
        table_set_format(claims, "claim", "%s/%s", experiment->name, claim->name);
        if (isnan(claim->paper))
            table_set_text(claims, "paper", claim->prose);
        else
            table_set_number(claims, "paper", claim->paper);
        set_rounded(claims, "measured", measurement.value);
        table_set_text(claims, "verdict", claim_verdict(claim, &measurement));
        table_set_text(claims, "scale", names_at(scale_names(), experiment->scale));
        table_set_text(claims, "kind", measure_is_timed(claim->measure) ? "time" : "count");
        set_rounded(claims, "band_low", claim->band.low);
        set_rounded(claims, "band_high", claim->band.high);
        table_set_text(claims, "eigen", measurement.eigen);
        table_set_text(claims, "stand_in", measurement.stand_in ? "true" : "false");
        table_set_text(claims, "experiment", experiment->name);
        table_set_text(claims, "text", claim->text);
        table_set_text(claims, "prose", claim->prose);
        set_note(claims, result, &measurement);
    }
    return table_check(claims, error);
}

size_t claims_count(const Table *claims, const char *experiment, const char *verdict) {
    size_t count = 0;
    for (size_t row = 0; row < claims->rows.count; row++)
        count += names_equal(table_text(claims, row, "verdict"), verdict) &&
                 (!experiment || names_equal(table_text(claims, row, "experiment"), experiment));
    return count;
}
