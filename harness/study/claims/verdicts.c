#include "harness/study/claims/verdicts.h"

#include "harness/study/definition/measure.h"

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
    else if (measurement->outcome == OUTCOME_MEASURED && measurement->sampled < 1)
        table_set_format(claims, "note", "an estimate from %.2g%% of the time steps",
                         100 * measurement->sampled);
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
        table_set_number(claims, SAMPLED_COLUMN, measurement.sampled);
        table_set_text(claims, WARNINGS_COLUMN, measurement.warnings.text);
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
