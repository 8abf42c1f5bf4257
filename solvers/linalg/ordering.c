#include "solvers/linalg/ordering.h"

#include <assert.h>
#include <math.h>

#include "solvers/base/error.h"

// For each block of the matrix, the work that a factorisation does in the time that ordering takes.
enum { ORDERING_PRICE = 1700 };

// ---- Finding an order ---------------------------------------------------------------------------

// METIS, which finds the separators, seeds and draws from rand(). So it gets a generator of its
// own in place of the program's, and one thread at a time.
static bool dissect(Long *order, Long *scratch, cholmod_sparse *pattern, cholmod_common *common) {
    uint32_t generator[32]; // the size of rand()'s own
    Long components;
#pragma omp critical(ppn_metis)
    {
        char *const before = initstate(1, (char *)generator, sizeof generator);
        components = cholmod_l_nested_dissection(pattern, NULL, 0, order, scratch,
                                                 scratch + pattern->ncol, common);
        setstate(before);
    }
    return components >= 0;
}

ppn_status ordering_renew(Ordering *ordering, cholmod_sparse *pattern, cholmod_common *common) {
    ordering->allowance = ORDERING_PRICE * (double)cholmod_l_nnz(pattern, common);
    SCOPED(pointer_free) ARRAY(Long) memory = {0};
    TRY(ARRAY_RESIZE(&memory, 3 * pattern->ncol));
    Long *const order = memory.items, *const scratch = order + pattern->ncol;
    const bool found = ordering->by_amd ? cholmod_l_amd(pattern, NULL, 0, order, common)
                                        : dissect(order, scratch, pattern, common);
    const ppn_status status =
        found ? elimination_tree_build(&ordering->tree, &ordering->work, order, pattern, common)
              : failure_of(common);
    if (status != PPN_OK) ordering->tree.nodes.count = 0;
    return status;
}

// ---- Keeping it ---------------------------------------------------------------------------------

ppn_status ordering_analyze(cholmod_factor **symbolic, const Ordering *ordering,
                            cholmod_sparse *pattern, cholmod_common *common) {
    assert(ordering->tree.nodes.count == pattern->ncol);
    cholmod_l_free_factor(symbolic, common);
    SCOPED(pointer_free) ARRAY(Long) order = {0};
    TRY(ARRAY_RESIZE(&order, pattern->ncol));
    TRY(elimination_tree_mend(order.items, &ordering->tree, pattern));
    *symbolic = cholmod_l_analyze_p(pattern, order.items, NULL, 0, common);
    return *symbolic ? PPN_OK : failure_of(common);
}

// What a new order would save is unknown, so the change in work stands for it. A fall counts too:
// the order then provides for contacts that have gone.
static double loss_of(const Ordering *ordering, const cholmod_factor *symbolic) {
    return fabs(elimination_work(symbolic->ColCount, symbolic->n) - ordering->work);
}

bool ordering_is_stale(const Ordering *ordering, const cholmod_factor *symbolic) {
    return loss_of(ordering, symbolic) > ordering->allowance;
}

void ordering_charge(Ordering *ordering, const cholmod_factor *symbolic) {
    ordering->allowance -= loss_of(ordering, symbolic);
}

ppn_status ordering_code(Codec *codec, Ordering *ordering, int32_t node_count) {
    CODEC(codec, ordering->work);
    CODEC(codec, ordering->allowance);
    codec->broken |= codec->reading && !(isfinite(ordering->work) && isfinite(ordering->allowance));
    const ppn_status status = elimination_tree_code(codec, &ordering->tree, node_count);
    if (status != PPN_OK || codec->broken) ordering->tree.nodes.count = 0;
    return status;
}
