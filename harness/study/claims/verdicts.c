#include "harness/study/claims/verdicts.h"

#include "harness/study/claims/basis.h"
#include "harness/study/claims/evaluate.h"
#include "harness/study/claims/judge.h"

// A claim, measured in all of its cases.
typedef struct Finding {
    Basis basis;
    Judgement judgement;
    bool lacks_interval; // in some case
} Finding;

Names verdict_names(void) {
    static const char *const names[CLAIM_VERDICT_COUNT] = {
        "reproduced", "direction-only", "not-reproduced", "inconclusive", STATUS_NOT_RUN};
    return NAMES(names, CLAIM_VERDICT_COUNT);
}

static ppn_status find(Finding *finding, Estimate *cases, const Claim *claim, const Result *result,
                       ppn_error *error) {
    *finding = (Finding){.basis = NO_BASIS, .judgement.estimate = {NAN, NAN, NAN}};
    for (size_t i = 0; i < claim->cases.count; i++) {
        Measurement measurement;
        const ppn_status status =
            measure_evaluate(&measurement, claim->measure, &claim->cases.items[i], result, error);
        uncertain_free(&measurement.value);
        TRY(status);
        basis_join(&finding->basis, &measurement.basis);
        cases[i] = measurement.estimate;
        finding->lacks_interval |= isnan(cases[i].low);
    }
    const Outcome outcome = finding->basis.outcome;
    if (outcome == OUTCOME_MEASURED)
        finding->judgement = judge_claim(claim, cases, (size_t)fmax(finding->basis.seeds, 1));
    else
        finding->judgement.verdict =
            outcome == OUTCOME_RUN_FAILED ? CLAIM_NOT_REPRODUCED : CLAIM_NOT_RUN;
    return PPN_OK;
}

static void add_remedy(Text *note, const Finding *finding) {
    const size_t seeds = (size_t)fmax(finding->basis.seeds, 1),
                 needed = finding->judgement.seeds_needed;
    if (needed > 0)
        text_append(note, "; about %zu more seed%s would decide (--repeat %zu)", needed - seeds,
                    needed - seeds == 1 ? "" : "s", needed);
    else if (finding->lacks_interval)
        text_append(note,
                    "; one seed, and its spread is not known: about 4 more seeds would give an "
                    "interval (--repeat 5)");
    else
        text_append(note, "; so near an edge that %d seeds would not decide", MAX_SEEDS);
}

static void set_note(Table *claims, const Claim *claim, const Result *result,
                     const Finding *finding) {
    const Basis *basis = &finding->basis;
    const Judgement *judgement = &finding->judgement;
    const double minutes = result->experiment->cpu_minutes;
    Text note = {""}; // each part starts with "; "
    if (basis->outcome != OUTCOME_MEASURED)
        text_append(&note, "; %s", result_count_made(result) > 0 ? basis->note.text : "left out");
    if (basis->outcome == OUTCOME_NOT_RUN && minutes > 0)
        text_append(&note, "; about %g CPU-minutes for one seed of the whole experiment", minutes);
    if (basis->outcome == OUTCOME_MEASURED && claim->counts_cases)
        text_append(&note, "; holds in %zu of %zu cases, fails in %zu, undecided in %zu",
                    judgement->holding, claim->cases.count, judgement->failing,
                    claim->cases.count - judgement->holding - judgement->failing);
    if (basis->outcome == OUTCOME_MEASURED && basis->sampled < 1)
        text_append(&note, "; an estimate from %.2g%% of the time steps", 100 * basis->sampled);
    if (judgement->verdict == CLAIM_INCONCLUSIVE) add_remedy(&note, finding);
    table_set_text(claims, "note", *note.text ? note.text + 2 : "");
}

static void set_rounded(Table *table, const char *column, double value) {
    if (isnan(value))
        table_set_text(table, column, "");
    else
        table_set_format(table, column, "%.4g", value);
}

static void add_claim(Table *claims, const Claim *claim, const Result *result,
                      const Finding *finding) {
    const Experiment *experiment = result->experiment;
    const Basis *basis = &finding->basis;
    const Estimate estimate = finding->judgement.estimate;
    const bool directed = claim_has_direction(claim);
    table_add_row(claims);
    table_set_format(claims, "claim", "%s/%s", experiment->name, claim->name);
    if (isnan(claim->paper))
        table_set_text(claims, "paper", claim->prose.text);
    else
        table_set_number(claims, "paper", claim->paper);
    set_rounded(claims, "measured", estimate.value);
    table_set_text(claims, "verdict", names_at(verdict_names(), finding->judgement.verdict));
    table_set_text(claims, "scale", names_at(scale_names(), experiment->scale));
    table_set_text(claims, "kind", claim->timed ? "time" : "count");
    set_rounded(claims, "band_low", claim->band.low);
    set_rounded(claims, "band_high", claim->band.high);
    table_set_text(claims, "eigen", basis->eigen);
    table_set_text(claims, "stand_in", basis->stand_in ? "true" : "false");
    table_set_text(claims, "experiment", experiment->name);
    table_set_text(claims, "text", claim->text);
    table_set_text(claims, "prose", claim->prose.text);
    set_note(claims, claim, result, finding);
    set_rounded(claims, "low", estimate.low);
    set_rounded(claims, "high", estimate.high);
    table_set_number(claims, SEEDS_COLUMN, basis->seeds);
    table_set_number(claims, "dofs", basis->dofs);
    set_rounded(claims, "direction_low", directed ? claim->direction.low : NAN);
    set_rounded(claims, "direction_high", directed ? claim->direction.high : NAN);
    table_set_text(claims, "headline", claim->headline);
    table_set_number(claims, SAMPLED_COLUMN, basis->sampled);
    table_set_text(claims, WARNINGS_COLUMN, basis->warnings.text);
}

ppn_status claims_judge(Table *claims, const Result *result, ppn_error *error) {
    for (size_t i = 0; i < result->experiment->claims.count; i++) {
        const Claim *claim = &result->experiment->claims.items[i];
        SCOPED(pointer_free)
        Estimate *cases = allocated(scoped_zeros(claim->cases.count, sizeof *cases));
        Finding finding;
        TRY(find(&finding, cases, claim, result, error));
        add_claim(claims, claim, result, &finding);
    }
    return PPN_OK;
}

size_t claims_count(const Table *claims, const char *experiment, const char *verdict) {
    size_t count = 0;
    for (size_t row = 0; row < claims->rows.count; row++)
        count += names_equal(table_text(claims, row, "verdict"), verdict) &&
                 (!experiment || names_equal(table_text(claims, row, "experiment"), experiment));
    return count;
}
