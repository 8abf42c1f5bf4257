// Encodings, numbers, expressions, names and hashes.
#include <locale.h>

#include "scenes/support/expression.h"
#include "scenes/support/names.h"
#include "scenes/support/number.h"
#include "scenes/support/sha256.h"
#include "scenes/support/text.h"
#include "solvers/base/array.h"
#include "solvers/base/random.h"
#include "tests/scenes/common/checks.h"

#define LITERAL(text) text, sizeof(text) - 1

static ppn_error error;

static ppn_status decode(const char *data, size_t size, const char *expected) {
    Bytes text;
    assert_ok(bytes_copy(&text, data, size, &error), &error);
    const ppn_status status = text_decode(&text, "a.txt", &error);
    if (status == PPN_OK) assert_string_equal(text.data, expected);
    free(text.data);
    return status;
}

static void every_encoding_gives_one_text(void **state) {
    (void)state;
    assert_ok(decode(LITERAL("k\r\n\xc3\xa9\r"), "k\né\n"), &error);
    assert_ok(decode(LITERAL("\xef\xbb\xbfk\n\xc3\xa9"), "k\né"), &error);
    assert_ok(decode(LITERAL("\xff\xfek\0\r\0\n\0\xe9\0"), "k\né"), &error);
    assert_ok(decode(LITERAL("\xfe\xff\0k\0\n\0\xe9"), "k\né"), &error);
    assert_ok(decode(LITERAL("\xff\xfe\0\0k\0\0\0"), "k"), &error);
    assert_ok(decode(LITERAL("\xef\xbb\xbf\xef\xbb\xbfk"), "k"), &error);
    assert_ok(decode(LITERAL("k\r\n\ufffd"), "k\n\ufffd"), &error);
    assert_ok(decode(LITERAL(""), ""), &error);
}

static void what_cannot_be_decoded_is_refused_with_its_line(void **state) {
    (void)state;
    const char *const second = "a.txt:2: this is not UTF-8 text; save the file as UTF-8";
    assert_refused(decode(LITERAL("k\r\n\xe9t"), ""), &error, second);
    assert_refused(decode(LITERAL("\xef\xbb\xbfk\r\xe9\xe9\xe9"), ""), &error, second);
    assert_refused(decode(LITERAL("k\n\xed\xa0\x80"), ""), &error, second);
    assert_refused(decode(LITERAL("k\n\0"), ""), &error, second);
    assert_refused(decode(LITERAL("\xff\xfek\0\n\0k"), ""), &error, second);
    assert_refused(decode(LITERAL("k\0\n\0"), ""), &error, "a.txt:1: this is not UTF-8");
}

static double value_of(const char *text) {
    Variable variables[] = {{"young", 4}, {"n", 3}};
    double value = NAN;
    assert_ok(expression_evaluate(&value, text, &(Scope){variables, 2, NULL}, &error), &error);
    return value;
}

static void expressions_give_their_values(void **state) {
    (void)state;
    const struct {
        const char *text;
        double value;
    } cases[] = {
        {"1E5", 1e5},       {"1e+05", 1e5},       {".5", 0.5},
        {" +5. ", 5},       {"1/300", 1.0 / 300}, {"2 * 1.E2", 200},
        {"PI", M_PI},       {"Young * n", 12},    {"-n^2", -9},
        {"min(0,49)", 0},   {"mod(-1, 4)", 3},    {"n == 3 && n != 2 ? 7 : 8", 7},
        {".inf", INFINITY}, {"log(exp(2))", 2},   {"floor(n / 2) + ceil(.1) + round(.6)", 3},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_true(value_of(cases[i].text) == cases[i].value);
}

static void doubtful_expressions_are_refused(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"0,49", "with a point"},
        {"(0,49)", "cannot read"},
        {"1 000", "cannot read"},
        {"x = 1", "compare with"},
        {"", "empty"},
        {"5%", "character 2"},
        {"1e", "cannot read"},
        {"sine(1)", "'sin'"},
        {"max(1", "brackets"},
        {"30s", "cannot read"},
        {"1_000", "cannot read"},
        {"1.2.3", "cannot read"},
    };
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(expression_evaluate(&value, cases[i][0], NULL, &error), &error, cases[i][1]);
}

static void numbers_read_back_as_written(void **state) {
    (void)state;
    assert_string_equal(number_text(0.1).text, "0.1");
    assert_string_equal(number_text(-0.0).text, "0");
    uint64_t random = 7;
    for (int i = 0; i < 5000; i++) {
        const double value =
            ldexp(random_signed(&random), (int)(random_next(&random) % 2000) - 1000);
        double read = 0;
        assert_true(number_parse(&read, number_text(value).text) && read == value);
    }
}

static void a_decimal_comma_locale_changes_nothing(void **state) {
    if (!setlocale(LC_ALL, "de_DE")) skip();
    assert_string_equal(text_of("%g", 0.5).text, "0,5");
    expressions_give_their_values(state);
    doubtful_expressions_are_refused(state);
    numbers_read_back_as_written(state);
    setlocale(LC_ALL, "C");
}

static void a_range_names_its_bounds(void **state) {
    (void)state;
    assert_refused(range_check(RANGE_OPEN(0, 1), "alpha", 1, &error), &error,
                   "alpha must be above 0 and below 1, but is 1");
    assert_refused(range_check(RANGE_WHOLE(1, 9), "n", 2.5, &error), &error,
                   "a whole number, at least 1 and at most 9");
    assert_refused(range_check(RANGE_CLOSED(1, INFINITY), "beta", NAN, &error), &error, "is nan");
    assert_refused(range_check(RANGE_POSITIVE, "dt", INFINITY, &error), &error, "finite");
    assert_ok(range_check(RANGE_CLOSED(1, INFINITY), "beta", INFINITY, &error), &error);
}

static void the_nearest_name_is_suggested(void **state) {
    (void)state;
    const Names names = NAMES_OF("dt", "duration", "tolerance", "poisson", "n");
    assert_int_equal(names_find(names, "POISSON"), 3);
    assert_string_equal(names_nearest(names, "possion"), "poisson");
    assert_string_equal(names_nearest(names, "tol"), "tolerance");
    assert_string_equal(names_nearest(names, "td"), "dt");
}

static void a_far_name_gets_only_the_list(void **state) {
    (void)state;
    const Names names = NAMES_OF("fast", "spin", "alpha", "tolerance");
    const char *const far[] = {"lbfgs", "damping", "x", ""};
    for (size_t i = 0; i < COUNT_OF(far); i++)
        assert_string_equal(names_hint(names, "", far[i]).text,
                            " (known: fast, spin, alpha, tolerance)");
    assert_contains(names_hint(names, "", "alfa").text, "; did you mean 'alpha'? (known: fast,");
    assert_contains(names_hint(names, "--", "tol").text, "'--tolerance'? (known: --fast,");
    const char *many[200];
    for (size_t i = 0; i < COUNT_OF(many); i++) many[i] = "tolerance";
    assert_contains(names_hint(NAMES(many, COUNT_OF(many)), "", "x").text, "tolerance, ...)");
}

static void sha256_matches_the_standard(void **state) {
    (void)state;
    assert_string_equal(digest_of("abc", 3).hex,
                        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_one_text),
        cmocka_unit_test(what_cannot_be_decoded_is_refused_with_its_line),
        cmocka_unit_test(expressions_give_their_values),
        cmocka_unit_test(doubtful_expressions_are_refused),
        cmocka_unit_test(numbers_read_back_as_written),
        cmocka_unit_test(a_decimal_comma_locale_changes_nothing),
        cmocka_unit_test(a_range_names_its_bounds),
        cmocka_unit_test(the_nearest_name_is_suggested),
        cmocka_unit_test(a_far_name_gets_only_the_list),
        cmocka_unit_test(sha256_matches_the_standard),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
