#include "solvers/contact/broad_phase/bvh.h"

#include "solvers/base/error.h"
#include "solvers/base/spatial_order.h"

enum { MOVES_PER_ORDER = 16, MAX_DEPTH = 32 }; // the moves are of each box, on average

// A node and the boxes under it, as places in `order`. A node over n boxes heads 2n − 1 nodes.
typedef struct Branch {
    int32_t node;
    Range boxes;
} Branch;

static Branch first_half(Branch branch) {
    return (Branch){branch.node + 1,
                    {branch.boxes.begin, (branch.boxes.begin + branch.boxes.end) / 2}};
}

static Branch second_half(Branch branch) {
    const Range first = first_half(branch).boxes;
    return (Branch){branch.node + 2 * (first.end - first.begin), {first.end, branch.boxes.end}};
}

static bool is_leaf(Branch branch) {
    return branch.boxes.end - branch.boxes.begin == 1;
}

static Interest interest_of(const Bvh *bvh, int32_t box) {
    return bvh->interests.count > 0 ? bvh->interests.items[box] : (Interest){1, 1};
}

static void fit(Bvh *bvh, Branch branch) {
    Box *const nodes = bvh->nodes.items;
    uint64_t *const kinds = bvh->kinds.items;
    if (is_leaf(branch)) {
        const int32_t box = bvh->order.items[branch.boxes.begin];
        bvh->places.items[box] = branch.boxes.begin;
        nodes[branch.node] = bvh->boxes.items[box];
        kinds[branch.node] = interest_of(bvh, box).is;
        return;
    }
    const Branch first = first_half(branch), second = second_half(branch);
    fit(bvh, first);
    fit(bvh, second);
    nodes[branch.node] = box_union(nodes[first.node], nodes[second.node]);
    kinds[branch.node] = kinds[first.node] | kinds[second.node];
}

bool bvh_will_reorder(const Bvh *bvh) {
    return bvh->order.count != bvh->boxes.count ||
           bvh->wear >= MOVES_PER_ORDER * (int64_t)bvh->boxes.count;
}

ppn_status bvh_refit(Bvh *bvh, size_t moved) {
    const int32_t count = (int32_t)bvh->boxes.count;
    TRY(ARRAY_RESIZE(&bvh->nodes, 2 * count));
    TRY(ARRAY_RESIZE(&bvh->kinds, 2 * count));
    TRY(ARRAY_RESIZE(&bvh->places, count));
    if (moved > 0 && bvh_will_reorder(bvh)) {
        TRY(ARRAY_RESIZE(&bvh->centres, count));
        TRY(ARRAY_RESIZE(&bvh->order, count));
        bvh->wear = 0;
        for (int32_t i = 0; i < count; i++) {
            bvh->order.items[i] = i;
            bvh->centres.items[i] =
                vec3_scale(0.5, vec3_add(bvh->boxes.items[i].low, bvh->boxes.items[i].high));
        }
        spatial_order(bvh->order.items, count, bvh->centres.items);
    }
    bvh->wear += (int64_t)moved;
    if (count > 0) fit(bvh, (Branch){0, {0, count}});
    return PPN_OK;
}

void bvh_free(Bvh *bvh) {
    free(bvh->boxes.items);
    free(bvh->nodes.items);
    free(bvh->interests.items);
    free(bvh->kinds.items);
    free(bvh->places.items);
    free(bvh->centres.items);
    free(bvh->order.items);
}

ppn_status bvh_code(Codec *codec, Bvh *bvh, size_t box_count) {
    CODEC(codec, bvh->wear);
    TRY(codec_indices(codec, &bvh->order, (int64_t)box_count));
    if (!codec->reading) return PPN_OK;
    codec->broken |= bvh->wear < 0 || (bvh->order.count > 0 && bvh->order.count != box_count);
    if (codec->broken) bvh->order.count = 0;
    return PPN_OK;
}

ppn_status bvh_visit(const Bvh *bvh, int slice, PairVisitor *visit, void *context) {
    const int32_t count = (int32_t)bvh->boxes.count, *const order = bvh->order.items;
    const Range part = range_part(count, slice, SLICES);
    for (int32_t place = part.begin; place < part.end; place++) {
        const Box *const box = &bvh->boxes.items[order[place]];
        const uint64_t wants = interest_of(bvh, order[place]).wants;
        Branch stack[MAX_DEPTH + 1];
        stack[0] = (Branch){0, {0, count}};
        for (int depth = 1; depth > 0;) {
            const Branch branch = stack[--depth];
            if (branch.boxes.end <= place || !(bvh->kinds.items[branch.node] & wants) ||
                !box_overlap(box, &bvh->nodes.items[branch.node]))
                continue;
            if (is_leaf(branch)) {
                TRY(visit(context, order[place], order[branch.boxes.begin]));
            } else {
                stack[depth++] = second_half(branch);
                stack[depth++] = first_half(branch);
            }
        }
    }
    return PPN_OK;
}

static bool probe_meets(const Probe *probe, const Box *box) {
    double enter = -probe->reach, leave = probe->reach;
    for (int axis = 0; axis < 3; axis++) {
        const double speed = vec3_at(probe->direction, axis), at = vec3_at(probe->origin, axis);
        const double low = vec3_at(box->low, axis) - at, high = vec3_at(box->high, axis) - at;
        if (speed == 0 && (low > 0 || high < 0)) return false;
        if (speed == 0) continue;
        enter = greater(enter, lesser(low / speed, high / speed));
        leave = lesser(leave, greater(low / speed, high / speed));
    }
    return enter <= leave;
}

void bvh_probe(const Bvh *bvh, Probe *probe,
               void (*visit)(void *context, Probe *probe, int32_t box), void *context) {
    Branch stack[MAX_DEPTH + 1] = {{0, {0, (int32_t)bvh->boxes.count}}};
    for (int depth = bvh->boxes.count > 0; depth > 0;) {
        const Branch branch = stack[--depth];
        if (!probe_meets(probe, &bvh->nodes.items[branch.node])) continue;
        if (is_leaf(branch)) {
            visit(context, probe, bvh->order.items[branch.boxes.begin]);
        } else {
            stack[depth++] = second_half(branch);
            stack[depth++] = first_half(branch);
        }
    }
}
