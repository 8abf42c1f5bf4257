#include "harness/statistics/uncertain.h"

#include <assert.h>
#include <math.h>

void uncertain_free(Uncertain *number) {
    free(number->errors.items);
    *number = (Uncertain){0};
}

void uncertain_over_seeds(Uncertain *mean, const double *values, size_t count) {
    assert(count >= 2);
    *mean = (Uncertain){.value = values[0]};
    bool positive = true, equal = true;
    for (size_t i = 0; i < count; i++) {
        positive &= values[i] > 0;
        equal &= values[i] == values[0];
        mean->may_change_sign |= values[i] < 0;
    }
    if (equal) return;
    const double n = (double)count;
    double centre = 0;
    for (size_t i = 0; i < count; i++) centre += (positive ? log(values[i]) : values[i]) / n;
    mean->value = positive ? exp(centre) : centre;
    RESIZE(&mean->errors, count);
    for (size_t i = 0; i < count; i++) {
        const double off = positive ? mean->value * (log(values[i]) - centre) : values[i] - centre;
        mean->errors.items[i] = (ErrorTerm){i, count - 1, off / sqrt(n * (n - 1))};
    }
}

void uncertain_inherit(Uncertain *result, const Uncertain *argument, double slope) {
    result->unknown_error |= argument->unknown_error;
    result->may_change_sign |= argument->may_change_sign;
    for (size_t i = 0; i < argument->errors.count; i++) {
        ErrorTerm term = argument->errors.items[i];
        term.size *= slope;
        PUSH(&result->errors, term);
    }
}

void uncertain_divide(Uncertain *ratio, const Uncertain *above, const Uncertain *below) {
    const bool zeros = above->value == 0 && below->value == 0;
    *ratio = (Uncertain){.value = zeros ? 1 : above->value / below->value};
    uncertain_inherit(ratio, above, 1 / below->value);
    uncertain_inherit(ratio, below, -ratio->value / below->value);
}

static int by_degrees_and_source(const void *left, const void *right) {
    const ErrorTerm *a = left, *b = right;
    if (a->degrees != b->degrees) return a->degrees < b->degrees ? -1 : 1;
    return (a->source > b->source) - (a->source < b->source);
}

static void merge_sources(Uncertain *number) {
    ErrorTerm *terms = number->errors.items;
    if (number->errors.count == 0) return;
    qsort(terms, number->errors.count, sizeof *terms, by_degrees_and_source);
    size_t last = 0;
    for (size_t i = 1; i < number->errors.count; i++) {
        if (by_degrees_and_source(&terms[last], &terms[i]) == 0)
            terms[last].size += terms[i].size;
        else
            terms[++last] = terms[i];
    }
    number->errors.count = last + 1;
}

// Terms with equal degrees of freedom rest on one estimate of spread. Several such estimates are
// joined by Welch and Satterthwaite's formula.
static double half_width(const Uncertain *number, double confidence) {
    const ErrorTerm *terms = number->errors.items;
    double variance = 0, part = 0, weighted = 0;
    for (size_t i = 0; i < number->errors.count; i++) {
        part += terms[i].size * terms[i].size;
        if (i + 1 < number->errors.count && terms[i + 1].degrees == terms[i].degrees) continue;
        variance += part;
        weighted += part * part / (double)terms[i].degrees;
        part = 0;
    }
    if (!isfinite(weighted)) return NAN;
    // What is left where errors cancel is round-off.
    if (sqrt(variance) <= 1e-7 * fabs(number->value) || weighted == 0) return 0;
    return student_t((size_t)(variance * variance / weighted + 1e-6), confidence) * sqrt(variance);
}

static Estimate unbounded_estimate(const Uncertain *number, double confidence) {
    const double value = number->value;
    const double reach = number->unknown_error ? NAN : half_width(number, confidence);
    if (!(value > 0) || !(reach > 0)) return (Estimate){value, value - reach, value + reach};
    const double factor = exp(reach / value);
    if (!number->may_change_sign) return (Estimate){value, value / factor, value * factor};
    return (Estimate){value, value - reach, reach < value ? value * factor : value + reach};
}

// An unknown end stays unknown, which fmin would not see to.
Estimate uncertain_estimate(Uncertain *number, double confidence) {
    merge_sources(number);
    Estimate estimate = unbounded_estimate(number, confidence);
    if (!number->bounded) return estimate;
    if (estimate.low < number->bounds.low) estimate.low = fmin(number->bounds.low, estimate.value);
    if (estimate.high > number->bounds.high)
        estimate.high = fmax(number->bounds.high, estimate.value);
    return estimate;
}

Estimate uncertain_finish(Uncertain *number) {
    const Estimate estimate = uncertain_estimate(number, CONFIDENCE);
    uncertain_free(number);
    return estimate;
}
