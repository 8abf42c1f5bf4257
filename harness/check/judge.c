#include "harness/check/check.h"
#include "harness/io/vtk.h"
#include "harness/statistics/descriptive.h"

// Compilers and CPUs round differently, so no band is tighter than this.
static const double least_relative_band = 0.02;
static const double least_band[METRIC_MEAN_DISPLACEMENT] = {
    [METRIC_NEWTON] = 1, [METRIC_CG] = 1, [METRIC_FAILED_SOLVES] = 2, [METRIC_SHARE] = 1e-4};
static const double deviations_in_a_band = 4;
static const double borderline_bands = 3;

// Few digits keep the baseline readable, and its diffs short.
static ppn_status collect_state(Metrics *sample, const char *folder, ppn_error *error) {
    SCOPED(pointer_free) Coordinates now = {0}, rest = {0};
    TRY(vtk_read_final(&now, &rest, folder, error));
    const double vertices = fmax((double)now.count / 3, 1);
    for (size_t axis = 0; axis < 3; axis++) {
        double sum = 0, squares = 0;
        for (size_t i = axis; i < now.count && i < rest.count; i += 3) {
            const double displacement = now.items[i] - rest.items[i];
            sum += displacement;
            squares += displacement * displacement;
        }
        const double mean = round(sum / vertices * 1e9) / 1e9;
        const double rms = round(sqrt(squares / vertices) * 1e9) / 1e9;
        sample->values[METRIC_MEAN_DISPLACEMENT + axis] = number_round(mean, 6);
        sample->values[METRIC_RMS_DISPLACEMENT + axis] = number_round(rms, 6);
    }
    return PPN_OK;
}

static ppn_status collect_seed(Case *item, size_t seed, const Store *store, ppn_error *error) {
    SCOPED(table_free) Table summary = {0};
    TRY(store_summary(&summary, store, item->runs[seed], error));
    if (!row_converged(&summary, 0)) {
        snprintf(item->failure, sizeof item->failure, "%s (seed %.0f)",
                 table_text(&summary, 0, "message"), run_parameter(item->runs[seed], "seed"));
        return PPN_OK;
    }
    item->seconds += table_number(&summary, 0, "seconds");
    Metrics *sample = &item->samples[seed];
    for (int metric = 0; !metric_is_state(metric); metric++)
        sample->values[metric] = table_number(&summary, 0, metric_name(metric));
    sample->values[METRIC_SHARE] = number_round(sample->values[METRIC_SHARE], 6);
    return collect_state(sample, store_path(store, item->runs[seed], ".").text, error);
}

ppn_status case_collect(Case *item, const Store *store, ppn_error *error) {
    item->seconds = 0;
    for (size_t seed = 0; seed < item->seed_count && !item->failure[0]; seed++)
        TRY(collect_seed(item, seed, store, error));
    return PPN_OK;
}

static Statistics over_seeds(const Case *item, int metric) {
    double values[CHECK_MAX_SEEDS];
    for (size_t seed = 0; seed < item->seed_count; seed++)
        values[seed] = item->samples[seed].values[metric];
    return statistics_of(values, item->seed_count);
}

static double up_to_two_digits(double value) {
    const double unit = pow(10, floor(log10(value)) - 1);
    return number_round(ceil(value / unit - 1e-9) * unit, 3);
}

void case_calibrate(Case *item) {
    item->expected = item->samples[0];
    // In a short run, rounding may add one iteration, and with it that share of every count.
    const double relative =
        fmax(least_relative_band, 1 / fmax(item->expected.values[METRIC_NEWTON], 1));
    // The stopping rule itself may drop this much motion in the course of the run.
    const RunRequest *run = item->runs[0];
    double state_band = run_parameter(run, "tolerance") * fmax(run_parameter(run, "duration"), 1);
    for (int metric = 0; metric < METRIC_COUNT; metric++) {
        const Statistics seeds = over_seeds(item, metric);
        const double expected = item->expected.values[metric];
        const double spread = fabs(seeds.mean - expected) + deviations_in_a_band * seeds.deviation;
        if (metric_is_state(metric))
            state_band = fmax(state_band, spread);
        else
            item->band.values[metric] =
                up_to_two_digits(fmax(spread, fmax(relative * expected, least_band[metric])));
    }
    for (int metric = METRIC_MEAN_DISPLACEMENT; metric < METRIC_COUNT; metric++)
        item->band.values[metric] = up_to_two_digits(state_band);
}

double case_value(const Case *item, int metric) {
    return over_seeds(item, metric).median;
}

Change metric_change(const Case *item, int metric, bool exact) {
    const double change = case_value(item, metric) - item->expected.values[metric];
    if (exact && !metric_is_state(metric)) return change == 0 ? CHANGE_NONE : CHANGE_REGRESSED;
    if (fabs(change) <= item->band.values[metric]) return CHANGE_NONE;
    return change < 0 && !metric_is_state(metric) ? CHANGE_IMPROVED : CHANGE_REGRESSED;
}

Change case_change(const Case *item, bool exact) {
    if (item->failure[0]) return CHANGE_REGRESSED;
    Change worst = CHANGE_NONE;
    for (int metric = 0; metric < METRIC_COUNT; metric++) {
        const Change change = metric_change(item, metric, exact);
        if (change > worst) worst = change;
    }
    return worst;
}

bool case_is_borderline(const Case *item) {
    if (item->failure[0] || case_change(item, false) == CHANGE_NONE) return false;
    for (int metric = 0; metric < METRIC_COUNT; metric++) {
        const double change = case_value(item, metric) - item->expected.values[metric];
        if (fabs(change) > borderline_bands * item->band.values[metric]) return false;
    }
    return true;
}
