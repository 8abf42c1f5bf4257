// The first half is the limbs up to a cut. In a postorder, the later limbs above those are the
// ancestors of the last one.
#include "solvers/linalg/tree_split.h"

#include "solvers/base/error.h"
#include "solvers/base/vec3.h"

void tree_split_free(TreeSplit *split) {
    free(split->limbs.items);
    free(split->order.items);
}

// The one that leaves the least to the trunk and the heavier half together.
static int32_t best_cut(Limb *limbs, int32_t count) {
    double total = 0;
    for (int32_t i = count; i-- > 0;) {
        const int32_t parent = limbs[i].parent;
        limbs[i].above = parent < count ? limbs[parent].above + limbs[parent].weight : 0;
        total += limbs[i].weight;
    }
    int32_t cut = 0;
    double least = INFINITY, first = 0;
    for (int32_t i = 0; i < count; i++) {
        first += limbs[i].weight;
        const double time = greater(limbs[i].above + first, total - first);
        if (time >= least) continue;
        least = time;
        cut = i + 1;
    }
    return cut;
}

ppn_status tree_split(TreeSplit *split) {
    Limb *const limbs = split->limbs.items;
    const int32_t count = (int32_t)split->limbs.count, cut = best_cut(limbs, count);
    for (int32_t i = 0; i < count; i++) limbs[i].part = i < cut ? FIRST_HALF : SECOND_HALF;
    for (int32_t i = 0; i < count; i++)
        if (limbs[i].part != SECOND_HALF && limbs[i].parent >= cut && limbs[i].parent < count)
            limbs[limbs[i].parent].part = TRUNK;

    TRY(ARRAY_RESIZE(&split->order, count));
    int32_t next = 0;
    for (TreePart part = 0; part < TREE_PARTS; part++) {
        split->ranges[part].begin = next;
        for (int32_t i = 0; i < count; i++)
            if (limbs[i].part == part) split->order.items[next++] = i;
        split->ranges[part].end = next;
    }
    return PPN_OK;
}
