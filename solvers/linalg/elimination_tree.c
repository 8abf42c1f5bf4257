#include "solvers/linalg/elimination_tree.h"

#include "solvers/base/error.h"

// ---- Building -----------------------------------------------------------------------------------

ppn_status elimination_tree_build(EliminationTree *tree, double *work, Long *order,
                                  cholmod_sparse *pattern, cholmod_common *common) {
    const size_t count = pattern->ncol;
    TRY(ARRAY_RESIZE(&tree->nodes, count));
    TRY(ARRAY_RESIZE(&tree->parents, count));
    SCOPED(pointer_free) ARRAY(Long) memory = {0};
    TRY(ARRAY_RESIZE(&memory, 5 * count));
    Long *const parents = memory.items, *const postorder = parents + count,
                *const heights = postorder + count, *const scratch = heights + count;
    const bool done =
        cholmod_l_analyze_ordering(pattern, CHOLMOD_GIVEN, order, NULL, 0, parents, postorder,
                                   heights, scratch, scratch + count, common);
    if (!done) return failure_of(common);
    Long *const ranks = scratch;
    for (size_t rank = 0; rank < count; rank++) ranks[postorder[rank]] = (Long)rank;
    for (size_t i = 0; i < count; i++) {
        tree->nodes.items[ranks[i]] = (int32_t)order[i];
        tree->parents.items[ranks[i]] =
            parents[i] < 0 ? (int32_t)count : (int32_t)ranks[parents[i]];
    }
    *work = elimination_work(heights, count);
    return PPN_OK;
}

void elimination_tree_free(EliminationTree *tree) {
    free(tree->nodes.items);
    free(tree->parents.items);
}

// ---- Mending ------------------------------------------------------------------------------------

// The ranks end with one above all roots.
typedef struct Mending {
    const int32_t *parents;
    int32_t *firsts;    // by rank, the least rank in its subtree
    int32_t *places;    // by node, the rank at which it is eliminated
    int32_t *crossings; // by node, its blocks that reach into another branch
    int32_t *starts;    // by rank, where its nodes go in the order
} Mending;

static bool in_line(const Mending *mending, int32_t a, int32_t b) {
    return a < b ? mending->firsts[b] <= a : mending->firsts[a] <= b;
}

static int32_t common_ancestor(const Mending *mending, int32_t a, int32_t b) {
    while (a != b)
        if (a < b)
            a = mending->parents[a];
        else
            b = mending->parents[b];
    return a;
}

// Lifts the end of each crossing that has more of them, or only counts them. A node that rises
// stays in line with all that it was in line with.
static void visit_crossings(const Mending *mending, const cholmod_sparse *pattern, bool lift) {
    const Long *const starts = pattern->p, *const rows = pattern->i;
    int32_t *const places = mending->places, *const crossings = mending->crossings;
    for (Long a = 0; a < (Long)pattern->ncol; a++)
        for (Long k = starts[a]; k < starts[a + 1]; k++) {
            const Long b = rows[k];
            if (in_line(mending, places[a], places[b])) continue;
            if (lift) {
                places[crossings[a] > crossings[b] ? a : b] =
                    common_ancestor(mending, places[a], places[b]);
            } else {
                crossings[a]++;
                crossings[b]++;
            }
        }
}

static void sort_by_place(Long *order, const Mending *mending, const IndexArray *nodes) {
    int32_t *const starts = mending->starts;
    for (size_t node = 0; node < nodes->count; node++) starts[mending->places[node] + 1]++;
    for (size_t rank = 0; rank < nodes->count; rank++) starts[rank + 1] += starts[rank];
    for (const int32_t *node = nodes->items; node < nodes->items + nodes->count; node++)
        order[starts[mending->places[*node]]++] = *node;
}

ppn_status elimination_tree_mend(Long *order, const EliminationTree *tree,
                                 const cholmod_sparse *pattern) {
    const int32_t count = (int32_t)tree->nodes.count;
    const size_t length = tree->nodes.count + 2;
    SCOPED(pointer_free) IndexArray memory = {0};
    TRY(ARRAY_RESIZE(&memory, 4 * length));
    const Mending mending = {tree->parents.items, memory.items, memory.items + length,
                             memory.items + 2 * length, memory.items + 3 * length};
    for (int32_t rank = 0; rank < count; rank++) {
        mending.places[tree->nodes.items[rank]] = rank;
        mending.firsts[rank] = rank;
    }
    for (int32_t rank = 0; rank < count; rank++) {
        int32_t *const first = &mending.firsts[mending.parents[rank]];
        if (mending.firsts[rank] < *first) *first = mending.firsts[rank];
    }
    visit_crossings(&mending, pattern, false);
    visit_crossings(&mending, pattern, true);
    sort_by_place(order, &mending, &tree->nodes);
    return PPN_OK;
}

// ---- Saving -------------------------------------------------------------------------------------

// Each node must be there once, and each parent must follow its child.
static ppn_status check(Codec *codec, const EliminationTree *tree) {
    SCOPED(pointer_free) ARRAY(bool) seen = {0};
    TRY(ARRAY_RESIZE(&seen, tree->nodes.count));
    for (int32_t rank = 0; rank < (int32_t)tree->nodes.count; rank++) {
        codec->broken |= seen.items[tree->nodes.items[rank]] || tree->parents.items[rank] <= rank;
        seen.items[tree->nodes.items[rank]] = true;
    }
    return PPN_OK;
}

ppn_status elimination_tree_code(Codec *codec, EliminationTree *tree, int32_t node_count) {
    TRY(codec_indices(codec, &tree->nodes, node_count));
    TRY(codec_indices(codec, &tree->parents, (int64_t)node_count + 1));
    if (!codec->reading || tree->nodes.count == 0) return PPN_OK;
    codec->broken |=
        tree->nodes.count != (size_t)node_count || tree->parents.count != (size_t)node_count;
    return codec->broken ? PPN_OK : check(codec, tree);
}
