// The three parts of a tree, on random forests and on one whose best split is known.
#include "solvers/linalg/tree_split.h"
#include "tests/solvers/common/checks.h"

static void no_half_depends_on_another_part(void **state) {
    (void)state;
    TreeSplit split = {0};
    uint64_t random = 5;
    for (int32_t count = 0; count < 200; count++) {
        assert_ok(ARRAY_RESIZE(&split.limbs, count));
        for (int32_t i = 0; i < count; i++) {
            const uint64_t reach = count % 2 ? 3 : (uint64_t)count; // chains, or bushes
            const int32_t parent = i + 1 + (int32_t)(random_next(&random) % reach);
            split.limbs.items[i] =
                (Limb){parent < count ? parent : count, .weight = 1.5 + random_signed(&random)};
        }
        assert_ok(tree_split(&split));
        const Limb *const limbs = split.limbs.items;
        for (int32_t i = 0; i < count; i++)
            if (limbs[i].parent < count && limbs[limbs[i].parent].part != TRUNK)
                assert_int_equal(limbs[limbs[i].parent].part, limbs[i].part);

        int32_t listed = 0;
        for (TreePart part = 0; part < TREE_PARTS; part++)
            for (int32_t at = split.ranges[part].begin; at < split.ranges[part].end; at++) {
                assert_int_equal(at, listed++);
                assert_int_equal(limbs[split.order.items[at]].part, part);
                if (at > split.ranges[part].begin)
                    assert_true(split.order.items[at - 1] < split.order.items[at]);
            }
        assert_int_equal(listed, count);
    }
    tree_split_free(&split);
}

static void a_binary_tree_parts_below_its_root(void **state) {
    (void)state;
    static const int32_t parents[] = {2, 2, 6, 5, 5, 6, 7};
    TreeSplit split = {0};
    for (size_t i = 0; i < COUNT_OF(parents); i++)
        assert_ok(ARRAY_PUSH(&split.limbs, ((Limb){parents[i], .weight = 1})));
    assert_ok(tree_split(&split));
    const Range expected[TREE_PARTS] = {{0, 3}, {3, 6}, {6, 7}};
    assert_memory_equal(split.ranges, expected, sizeof expected);
    tree_split_free(&split);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_half_depends_on_another_part),
        cmocka_unit_test(a_binary_tree_parts_below_its_root),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
