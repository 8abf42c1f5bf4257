#include "harness/io/strings.h"
#include "harness/spec/solver_spec.h"
#include "solvers/base/random.h"
#include "tests/common/unit.h"

static void every_key_reaches_its_option(void **state) {
    (void)state;
    static const char text[] = "ppn:linear=llt,filter=trust-region,eigen=lapack,validate=false,"
                               "cg_tolerance=1e-8,alpha=0.9,beta=inf,carry=true,rank=random,"
                               "warm_start=true,simd=baseline";
    SolverSpec spec;
    assert_int_equal(solver_spec_parse(&spec, text, NULL), PPN_OK);
    const ppn_solver_options *options = &spec.options;
    assert_ptr_equal(options->strategy, ppn_strategy_find("ppn"));
    assert_true(options->linear == PPN_LINEAR_LLT && options->filter == PPN_FILTER_TRUST_REGION);
    assert_true(options->eigen == PPN_EIGEN_LAPACK && options->rank == PPN_RANK_RANDOM);
    assert_true(options->simd == PPN_SIMD_BASELINE);
    assert_true(!options->validate && options->carry && options->warm_start);
    assert_true(options->cg_tolerance == 1e-8 && options->alpha == 0.9 && isinf(options->beta));
    assert_int_equal(solver_spec_parse(&spec, "pdn:countdown=8", NULL), PPN_OK);
    assert_int_equal(spec.options.countdown, 8);
}

static void equal_solvers_have_one_text(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"PPN", "ppn"},
        {"ppn:alpha=.5,beta=2E0,linear=PCG,", "ppn"},
        {" ppn : Linear = LLT , beta=INF, alpha=9/10", "ppn:alpha=0.9,beta=inf,linear=llt"},
        {"ppn:alpha=min(0.25,1),carry=True", "ppn:alpha=0.25,carry=true"},
        {"pn:alpha=0.9", "pn"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SolverSpec spec;
        assert_int_equal(solver_spec_parse(&spec, cases[i][0], NULL), PPN_OK);
        assert_string_equal(spec.text, cases[i][1]);
    }
}

static void refusals_name_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"ppm", "did you mean 'ppn'"},
                                           {"ppn:alfa=0.3", "did you mean 'alpha'"},
                                           {"ppn:linear=lt", "did you mean 'llt'"},
                                           {"ppn:alpha=0,49", "the decimal mark is a point"},
                                           {"ppn:alpha=1", "alpha"},
                                           {"pn:alpha=nan", "alpha"},
                                           {"ppn:beta=0.5", "beta"},
                                           {"ppn:cg_tolerance=0", "cg_tolerance"},
                                           {"ppn:alpha=", "alpha"},
                                           {"pdn:countdown=2.5", "whole"},
                                           {"ppn:carry=maybe", "true or false"},
                                           {"ppn:carry", "expected KEY=VALUE"},
                                           {"ppn:alpha=0.1,ALPHA=0.2", "alpha is given twice"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SolverSpec spec;
        ppn_error error;
        assert_int_equal(solver_spec_parse(&spec, cases[i][0], &error), PPN_INVALID);
        // The message quotes the spec first; the cause follows.
        const char *cause = strstr(error.message, "': ");
        assert_contains(cause ? cause : error.message, cases[i][1]);
    }
}

static void whatever_parses_has_a_stable_canonical_form(void **state) {
    (void)state;
    static const char *const values[] = {"0.3", "1/3", "2",      "inf",    "true", "llt",
                                         "(",   "",    "mirror", "random", "1,5",  "1e-300"};
    const Names keys = known_key_names();
    uint64_t random = 7;
    int accepted = 0;
    for (int trial = 0; trial < 1000; trial++) {
        Text text = text_of("%s:", trial % 2 ? "ppn" : "pdn");
        for (uint64_t i = random_next(&random) % 2; i < 2; i++) {
            const char *key = names_at(keys, random_next(&random) % keys.count);
            text_append(&text, "%s=%s,", key, values[random_next(&random) % COUNT_OF(values)]);
        }
        SolverSpec spec, again;
        if (solver_spec_parse(&spec, text.text, NULL) != PPN_OK) continue;
        accepted++;
        assert_int_equal(solver_spec_parse(&again, spec.text, NULL), PPN_OK);
        assert_string_equal(again.text, spec.text);
        assert_true(again.options.alpha == spec.options.alpha);
    }
    assert_true(accepted > 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_reaches_its_option),
        cmocka_unit_test(equal_solvers_have_one_text),
        cmocka_unit_test(refusals_name_the_cause),
        cmocka_unit_test(whatever_parses_has_a_stable_canonical_form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
