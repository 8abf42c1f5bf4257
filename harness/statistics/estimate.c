#include "harness/statistics/estimate.h"

#include <assert.h>
#include <math.h>

#include "harness/statistics/quantities.h"

// P(|T| ≤ √ν tan θ), by Abramowitz and Stegun's 26.7.3 and 26.7.4.
static double student_within(double angle, size_t degrees) {
    const bool odd = degrees % 2;
    const double cosine = cos(angle);
    double sum = 0, term = odd ? cosine : 1;
    for (size_t power = odd; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine * cosine * (double)(power + 1) / (double)(power + 2);
    }
    return odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

double student_t(size_t degrees_of_freedom, double confidence) {
    assert(confidence > 0 && confidence < 1);
    const size_t degrees = degrees_of_freedom < MANY_DEGREES ? degrees_of_freedom : MANY_DEGREES;
    double low = 0, high = M_PI_2;
    for (int i = 0; i < 40; i++) {
        const double middle = (low + high) / 2;
        *(student_within(middle, degrees) < confidence ? &low : &high) = middle;
    }
    return sqrt((double)degrees) * tan(low);
}

// In standard deviations of one seed. A lone run's spread is known from elsewhere.
static double reach_of(size_t seeds) {
    return seeds < 2 ? NORMAL_95 : student_t(seeds - 1, CONFIDENCE) / sqrt((double)seeds);
}

static double draw_in(double end, double value, double factor) {
    return end > 0 && value > 0 ? value * pow(end / value, factor) : value + (end - value) * factor;
}

Estimate estimate_with_seeds(Estimate estimate, size_t seeds, size_t more) {
    if (more == seeds) return estimate;
    const double factor = reach_of(more) / reach_of(seeds), value = estimate.value;
    return (Estimate){value, draw_in(estimate.low, value, factor),
                      draw_in(estimate.high, value, factor)};
}

size_t seeds_to_decide(size_t seeds, bool (*decides)(const void *question, size_t more),
                       const void *question) {
    for (size_t more = seeds + 1; more <= MAX_SEEDS; more += 1 + more / 8)
        if (decides(question, more)) return more;
    return 0;
}

Estimate estimate_in_row(const Table *table, size_t row, const char *name) {
    return (Estimate){table_number(table, row, name),
                      table_number(table, row, column_name(name, "_low").text),
                      table_number(table, row, column_name(name, "_high").text)};
}

// In four digits, but never on the wrong side of the value.
static void set_end(Table *table, size_t row, const char *column, double end, double value) {
    const double shown = number_round(end, 4);
    const Text text = number_text((shown - value) * (end - value) > 0 ? shown : value);
    table_set_at(table, row, column, isfinite(end) ? text.text : "");
}

void estimate_set_interval(Table *table, size_t row, const char *name, Estimate estimate) {
    set_end(table, row, column_name(name, "_low").text, estimate.low, estimate.value);
    set_end(table, row, column_name(name, "_high").text, estimate.high, estimate.value);
}
