#include "solvers/linalg/ordering.h"

#include <float.h>
#include <math.h>

#include "solvers/base/error.h"
#include "solvers/linalg/dissection.h"

// For each block of the matrix, the work that a factorisation does in the time that ordering takes.
enum { AMD_PRICE = 150, DISSECTION_PRICE = 800 };

// ---- Finding an order ---------------------------------------------------------------------------

static ppn_status fill_graph(Graph *graph, const cholmod_sparse *couplings) {
    const Long *const starts = couplings->p, *const rows = couplings->i;
    TRY(graph_allocate(graph, (int32_t)couplings->ncol, (size_t)starts[couplings->ncol]));
    for (int32_t v = 0; v < graph->count; v++) {
        graph->weights.items[v] = 1;
        graph->starts.items[v + 1] = (int32_t)starts[v + 1];
    }
    for (size_t i = 0; i < graph->arcs.count; i++)
        graph->arcs.items[i] = (Arc){(int32_t)rows[i], 1};
    return PPN_OK;
}

static ppn_status find_stages(int64_t *stages, cholmod_sparse *pattern, cholmod_common *common) {
    enum { BOTH_TRIANGLES = 0, PATTERN_OFF_DIAGONAL = -1 };
    cholmod_sparse *couplings =
        cholmod_l_copy(pattern, BOTH_TRIANGLES, PATTERN_OFF_DIAGONAL, common);
    if (!couplings) return failure_of(common);
    Graph graph = {0};
    ppn_status status = fill_graph(&graph, couplings);
    cholmod_l_free_sparse(&couplings, common);
    if (status == PPN_OK) status = dissect(stages, &graph);
    graph_free(&graph);
    return status;
}

// Constrained minimum degree orders the nodes within each stage.
static ppn_status order_by_dissection(Long *nodes, cholmod_sparse *pattern,
                                      cholmod_common *common) {
    ARRAY(Long) stages = {0};
    TRY(ARRAY_RESIZE(&stages, pattern->ncol));
    ppn_status status = find_stages(stages.items, pattern, common);
    if (status == PPN_OK && !cholmod_l_camd(pattern, NULL, 0, stages.items, nodes, common))
        status = failure_of(common);
    free(stages.items);
    return status;
}

static ppn_status order_by_amd(Long *nodes, cholmod_sparse *pattern, cholmod_common *common) {
    return cholmod_l_amd(pattern, NULL, 0, nodes, common) ? PPN_OK : failure_of(common);
}

typedef ppn_status Method(Long *nodes, cholmod_sparse *pattern, cholmod_common *common);

// Takes the method's order if it leaves less work than the present one.
static ppn_status try_method(Ordering *ordering, Method *method, cholmod_sparse *pattern,
                             cholmod_common *common) {
    ARRAY(Long) order = {0};
    TRY(ARRAY_RESIZE(&order, pattern->ncol));
    EliminationTree tree = {0};
    double work = INFINITY;
    ppn_status status = method(order.items, pattern, common);
    if (status == PPN_OK)
        status = elimination_tree_build(&tree, &work, order.items, pattern, common);
    if (work < ordering->work) {
        elimination_tree_free(&ordering->tree);
        ordering->tree = tree;
        ordering->work = work;
    } else {
        elimination_tree_free(&tree);
    }
    free(order.items);
    return status;
}

ppn_status ordering_renew(Ordering *ordering, cholmod_sparse *pattern, cholmod_common *common) {
    const double blocks = (double)cholmod_l_nnz(pattern, common);
    ordering->tree.nodes.count = 0;
    ordering->work = DBL_MAX;
    ordering->allowance = AMD_PRICE * blocks;
    TRY(try_method(ordering, order_by_amd, pattern, common));
    if (ordering->amd_only || ordering->work < DISSECTION_PRICE * blocks) return PPN_OK;
    ordering->allowance += DISSECTION_PRICE * blocks;
    return try_method(ordering, order_by_dissection, pattern, common);
}

// ---- Keeping it ---------------------------------------------------------------------------------

ppn_status ordering_analyze(cholmod_factor **symbolic, const Ordering *ordering,
                            cholmod_sparse *pattern, cholmod_common *common) {
    cholmod_l_free_factor(symbolic, common);
    ARRAY(Long) order = {0};
    TRY(ARRAY_RESIZE(&order, pattern->ncol));
    ppn_status status = elimination_tree_mend(order.items, &ordering->tree, pattern);
    if (status == PPN_OK) {
        *symbolic = cholmod_l_analyze_p(pattern, order.items, NULL, 0, common);
        if (!*symbolic) status = failure_of(common);
    }
    free(order.items);
    return status;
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
