// The YAML tree: places, aliases and limits.
#include "scenes/support/document.h"
#include "solvers/base/array.h"
#include "tests/scenes/common/checks.h"

static ppn_error error;

static ppn_status try_text(const char *text) {
    Document *document = NULL;
    const ppn_status status = document_parse(&document, "a.yaml", text, strlen(text), &error);
    document_free(document);
    return status;
}

static void aliases_and_merges_are_resolved(void **state) {
    (void)state;
    const char text[] = "soft: &soft {young: 1, poisson: 0.4}\n"
                        "hard:\n  <<: *soft\n  Young: 9\n"
                        "same: *soft\n---\n";
    Document *document = NULL;
    assert_ok(document_parse(&document, "a.yaml", text, strlen(text), &error), &error);
    const Node *root = document_root(document), *hard = node_find(root, "HARD");
    assert_int_equal(hard->count, 2);
    assert_string_equal(node_find(hard, "young")->text, "9");
    assert_string_equal(node_find(hard, "poisson")->text, "0.4");
    assert_string_equal(node_find(node_find(root, "same"), "young")->text, "1");
    assert_refused(node_check_keys(hard, NAMES_OF("youngs", "poisson"), &error), &error,
                   "a.yaml:4: unknown key 'Young'; did you mean 'youngs'?");
    document_free(document);
}

static void faults_are_refused_with_their_line(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"a: 1\nb: 2\nA: 3", "a.yaml:3: the key 'A' is given twice, first on line 1"},
        {"a: [1, 2\nb: 3", "a.yaml:2: bad YAML"},
        {"a:\n\tb: 1", "not tabs"},
        {"k:\xc2\xa0x\nl: y", "no-break spaces"},
        {"a: &x [*x]", "a.yaml:1: the alias *x"},
        {"# nothing\n", "empty"},
        {"a: 1\n---\nb: 2", "a.yaml:3: a file holds one YAML document"},
        {"[1]: 2", "plain text"},
        {"a: \"\\0\"", "NUL"},
        {"<<: 1", "expected a map"},
        {"# 90\xb0\nmesh: \xe9.obj", "a.yaml:2: this is not UTF-8"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(try_text(cases[i][0]), &error, cases[i][1]);
}

static const char *nested(size_t depth, const char *before, const char *inside) {
    static char text[512];
    char opening[128] = "", closing[128] = "";
    memset(opening, '[', depth);
    memset(closing, ']', depth);
    snprintf(text, sizeof text, "%s%s%s%s", before, opening, inside, closing);
    return text;
}

static void depth_is_limited_through_aliases_too(void **state) {
    (void)state;
    assert_ok(try_text(nested(DOCUMENT_MAX_DEPTH, "", "")), &error);
    assert_refused(try_text(nested(DOCUMENT_MAX_DEPTH + 1, "", "")), &error, "limit of 32");
    assert_ok(try_text(nested(DOCUMENT_MAX_DEPTH - 3, "a: &a [[1]]\nb: ", "*a")), &error);
    assert_refused(try_text(nested(DOCUMENT_MAX_DEPTH - 2, "a: &a [[1]]\nb: ", "*a")), &error,
                   "limit of 32");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(aliases_and_merges_are_resolved),
        cmocka_unit_test(faults_are_refused_with_their_line),
        cmocka_unit_test(depth_is_limited_through_aliases_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
