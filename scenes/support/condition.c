#include "scenes/support/condition.h"

#include <string.h>

#include "scenes/support/number.h"

// In `x < x_min + 1e-9` the author has chosen a margin, which the slack must not swallow.
static const double share_of_a_constant = 1e-4;

typedef ARRAY(char) Letters; // without a terminator until one is appended

static ppn_status append(Letters *text, const char *more, size_t length) {
    const size_t start = text->count;
    TRY(ARRAY_RESIZE(text, start + length));
    if (length > 0) memcpy(text->items + start, more, length);
    return PPN_OK;
}

static ppn_status append_string(Letters *text, const char *more) {
    return append(text, more, strlen(more));
}

static size_t sign_length(const char *sign) {
    return sign[1] == '=' ? 2 : 1;
}

// ---- Taking the comparisons out -----------------------------------------------------------------

typedef struct Splitter {
    Condition *condition;
    const Scope *parameters;
    size_t at;
    Letters rest;  // what has been read, with a variable in the place of each comparison
    Letters sides; // "(left),(right)," for each
} Splitter;

static double least_constant(const char *text, const char *end, const Scope *parameters) {
    double least = INFINITY;
    while (text < end) {
        const char *next = text;
        const size_t length = expression_next_name(&next);
        double value = 0;
        if (next == text) {
            const Variable *parameter =
                expression_find_variable(parameters, text_of("%.*s", (int)length, text).text);
            if (parameter) value = parameter->value;
            next += length;
        } else if (strchr("0123456789.", *text)) {
            value = number_scan(text, &next);
        } else {
            next = text;
        }
        if (value != 0) least = fmin(least, fabs(value));
        text = next > text ? next : text + 1;
    }
    return least;
}

// The sides are in `rest`, from `left` and from `right` on.
static ppn_status add_test(Splitter *splitter, size_t begin, size_t sign, size_t left,
                           size_t right) {
    Condition *condition = splitter->condition;
    const char *text = condition->text, first = text[sign];
    const Relation relation = {.below = first == '<' || first == '!',
                               .equal = first != '!' && text[sign + 1] == '=',
                               .above = first == '>' || first == '!'};
    Test test = {.relation = relation, .begin = begin, .sign = sign, .end = splitter->at};
    while (strchr(" \t\n", text[test.begin])) test.begin++;
    while (strchr(" \t\n", text[test.end - 1])) test.end--;
    test.least_constant = least_constant(text + test.begin, text + test.end, splitter->parameters);

    const size_t cuts[] = {left, right, splitter->rest.count};
    for (size_t side = 0; side < 2; side++) {
        TRY(append_string(&splitter->sides, "("));
        TRY(append(&splitter->sides, splitter->rest.items + cuts[side],
                   cuts[side + 1] - cuts[side]));
        TRY(append_string(&splitter->sides, "),"));
    }

    splitter->rest.count = left;
    TRY(append_string(&splitter->rest, text_of("_%zu", condition->tests.count).text));
    return ARRAY_PUSH(&condition->tests, test);
}

// Reads up to the bracket that closes this level. Comparisons bind less than arithmetic, more than
// && || ?: and commas, and to the left. `depth` becomes at least that of those that were found.
static ppn_status split(Splitter *splitter, int *depth) {
    const char *text = splitter->condition->text;
    size_t begin = splitter->at, sign = 0, left = splitter->rest.count, right = 0;
    for (int inner = 0;;) {
        const char letter = text[splitter->at];
        const bool compares = letter && strchr("<>=!", letter), parts = strchr("&|?:,)", letter);
        if (sign > 0 && (compares || parts)) {
            TRY(add_test(splitter, begin, sign, left, right));
            sign = 0;
            inner++;
        }
        if (inner > *depth) *depth = inner;
        if (!letter || letter == ')') return PPN_OK;
        if (compares) {
            sign = splitter->at;
            right = splitter->rest.count;
            splitter->at += sign_length(text + sign);
            continue;
        }
        TRY(append(&splitter->rest, text + splitter->at++, 1));
        if (letter == '(') {
            TRY(split(splitter, &inner));
            TRY(append(&splitter->rest, text + splitter->at++, 1));
        } else if (parts) {
            begin = splitter->at;
            left = splitter->rest.count;
            inner = 0;
        }
    }
}

static ppn_status compile_parts(Splitter *splitter, const Scope *scope, ppn_error *error) {
    Condition *condition = splitter->condition;
    TRY(append_string(&splitter->rest, "("));
    TRY(split(splitter, &condition->depth));
    const size_t count = condition->tests.count;
    if (count == 0) return expression_compile(&condition->parts, condition->text, scope, error);

    condition->answers = arena_allocate(&condition->arena, count, sizeof(Variable));
    if (!condition->answers) return PPN_OUT_OF_MEMORY;
    for (size_t i = 0; i < count; i++) {
        condition->answers[i].name = arena_format(&condition->arena, "_%zu", i);
        if (!condition->answers[i].name) return PPN_OUT_OF_MEMORY;
    }
    TRY(append(&splitter->sides, splitter->rest.items, splitter->rest.count));
    TRY(append(&splitter->sides, ")", sizeof ")"));
    return expression_compile_list(&condition->parts, splitter->sides.items,
                                   &(Scope){condition->answers, count, scope}, error);
}

ppn_status condition_compile(Condition *condition, const char *text, const Scope *scope,
                             Variable point[3], ppn_error *error) {
    *condition = (Condition){.text = text, .point = point};
    Splitter splitter = {.condition = condition, .parameters = scope->outer};
    const ppn_status status = compile_parts(&splitter, scope, error);
    free(splitter.rest.items);
    free(splitter.sides.items);
    return status;
}

void condition_free(Condition *condition) {
    expression_free(&condition->parts);
    free(condition->tests.items);
    arena_free(&condition->arena);
    *condition = (Condition){0};
}

// ---- Evaluating ---------------------------------------------------------------------------------

// Of two steps in a row the lesser change counts, so that a jump, as of floor or atan2, is no
// slope. Of the two directions the greater counts, for the sake of a kink, as of max.
static void add_slopes(Condition *condition, Variable *coordinate, double step) {
    Test *const tests = condition->tests.items;
    const double origin = coordinate->value;
    static const double offsets[SLOPE_SAMPLES] = {-2, -1, 1, 2};
    for (size_t k = 0; k < SLOPE_SAMPLES; k++) {
        coordinate->value = origin + offsets[k] * step;
        const double *sides = expression_values(&condition->parts);
        for (size_t i = 0; i < condition->tests.count; i++)
            tests[i].samples[k] = sides[2 * i] - sides[2 * i + 1];
    }
    coordinate->value = origin;
    for (Test *test = tests; test < tests + condition->tests.count; test++) {
        const double *near = test->samples;
        const double back = fmin(fabs(near[0] - near[1]), fabs(near[1] - test->gap));
        const double forth = fmin(fabs(near[3] - near[2]), fabs(near[2] - test->gap));
        if (isfinite(fmax(back, forth))) test->slope += fmax(back, forth) / step;
    }
}

static void answer_tests(Condition *condition, double slack, double step) {
    Test *const tests = condition->tests.items;
    const double *sides = expression_values(&condition->parts);
    for (size_t i = 0; i < condition->tests.count; i++) {
        tests[i].gap = sides[2 * i] == sides[2 * i + 1] ? 0 : sides[2 * i] - sides[2 * i + 1];
        tests[i].slope = 0;
    }
    for (int axis = 0; axis < 3; axis++) add_slopes(condition, &condition->point[axis], step);
    for (size_t i = 0; i < condition->tests.count; i++) {
        Test *test = &tests[i];
        const Relation relation = test->relation;
        double allowed = slack * test->slope;
        if (relation_is_order(relation))
            allowed = fmin(allowed, share_of_a_constant * test->least_constant);
        test->level = fabs(test->gap) <= allowed;
        test->holds = test->level     ? relation.equal
                      : test->gap < 0 ? relation.below
                      : test->gap > 0 ? relation.above
                                      : relation.below && relation.above; // NaN is only unequal
        condition->answers[i].value = test->holds;
    }
}

double condition_evaluate(Condition *condition, double slack, double step) {
    const size_t count = condition->tests.count;
    if (count == 0) return expression_value(&condition->parts);
    // Each pass settles the tests of one more level.
    for (int pass = 0; pass < condition->depth; pass++) answer_tests(condition, slack, step);
    return expression_values(&condition->parts)[2 * count];
}

// ---- Rewriting ----------------------------------------------------------------------------------

static ppn_status close_test(Letters *text, Relation relation, double margin) {
    TRY(append_string(text, !relation_is_order(relation)     ? relation.equal ? ")) < " : ")) > "
                            : relation.below == (margin > 0) ? " + "
                                                             : " - "));
    return append_string(text, number_text(fabs(margin)).text);
}

// a == b becomes abs(a - (b)) < margin, and a <= b becomes a <= b + margin.
static ppn_status widen(Letters *text, const Condition *condition, const double *margins) {
    const char *source = condition->text;
    for (size_t at = 0;;) {
        bool replaces_sign = false;
        for (size_t i = 0; i < condition->tests.count; i++) {
            const Test *test = &condition->tests.items[i];
            if (margins[i] == 0) continue;
            if (at == test->end) TRY(close_test(text, test->relation, margins[i]));
            if (relation_is_order(test->relation)) continue;
            if (at == test->begin) TRY(append_string(text, "abs("));
            replaces_sign |= at == test->sign;
        }
        TRY(replaces_sign ? append_string(text, "- (") : append(text, source + at, 1));
        if (!source[at]) return PPN_OK;
        at += replaces_sign ? 2 + strspn(source + at + 2, " \t\n") : 1;
    }
}

const char *condition_widen(Arena *arena, const Condition *condition, const double *margins) {
    SCOPED(pointer_free) Letters text = {0};
    return widen(&text, condition, margins) == PPN_OK ? arena_text(arena, text.items) : NULL;
}
