#include "solvers/linear/aggregates.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/base/spatial_order.h"
#include "solvers/base/topology.h"

enum {
    FEWEST_NODES = 4,
    FRAGMENT_DIVISOR = 4, // a fragment has under a quarter of the wanted size
};

typedef struct Work {
    const Matrix *matrix;
    int32_t size;
    IndexArray groups;
    IndexArray cells; // of each node
    IndexArray sizes; // by the first node of each group
} Work;

void aggregates_free(Aggregates *aggregates) {
    free(aggregates->of_node.items);
    free(aggregates->starts.items);
    free(aggregates->nodes.items);
}

// Groups the nodes that hang together inside one cell.
static ppn_status connect(Work *work) {
    const Layer *const layer = &work->matrix->layers[LAYER_FIXED];
    const int32_t count = work->matrix->node_count, *const cells = work->cells.items;
    TRY(groups_init(&work->groups, count));
    for (int32_t node = 0; node < count; node++)
        for (int32_t i = layer->spans.items[node].begin; i < layer->spans.items[node].end; i++)
            if (cells[node] == cells[layer->links.items[i].column])
                groups_join(&work->groups, node, layer->links.items[i].column);
    memset(work->sizes.items, 0, sizeof(int32_t) * work->sizes.count);
    for (int32_t node = 0; node < count; node++)
        work->sizes.items[groups_first(&work->groups, node)]++;
    return PPN_OK;
}

// A cut through a limb leaves fragments, which would cost as much as whole aggregates.
static void join_fragments(Work *work) {
    const Layer *const layer = &work->matrix->layers[LAYER_FIXED];
    int32_t *const sizes = work->sizes.items;
    const int32_t fragment = work->size / FRAGMENT_DIVISOR;
    for (int32_t node = 0; node < work->matrix->node_count; node++)
        for (int32_t i = layer->spans.items[node].begin; i < layer->spans.items[node].end; i++) {
            const int32_t a = groups_first(&work->groups, node),
                          b = groups_first(&work->groups, layer->links.items[i].column);
            if (a == b || (sizes[a] >= fragment && sizes[b] >= fragment)) continue;
            groups_join(&work->groups, a, b);
            sizes[a < b ? a : b] = sizes[a] + sizes[b];
        }
}

// Makes an aggregate of each group that is large enough.
static ppn_status list_groups(Aggregates *aggregates, Work *work) {
    const int32_t count = work->matrix->node_count, *const sizes = work->sizes.items;
    int32_t *const of_node = aggregates->of_node.items;
    aggregates->starts.count = 0;
    TRY(ARRAY_PUSH(&aggregates->starts, 0));
    // Aggregate a's start waits in starts[a + 1], which filling it then moves to its end.
    for (int32_t node = 0, total = 0; node < count; node++) {
        const int32_t first = groups_first(&work->groups, node);
        of_node[node] = sizes[first] < FEWEST_NODES ? -1
                        : first < node              ? of_node[first]
                                                    : (int32_t)aggregates->starts.count - 1;
        if (of_node[node] < 0) continue;
        if (first == node) {
            TRY(ARRAY_PUSH(&aggregates->starts, total));
            total += sizes[first];
        }
        aggregates->nodes.items[aggregates->starts.items[of_node[node] + 1]++] = node;
    }
    aggregates->count = (int32_t)aggregates->starts.count - 1;
    for (int32_t node = 0; node < count; node++)
        if (of_node[node] < 0) of_node[node] = aggregates->count;
    return PPN_OK;
}

// A cell goes by one of its nodes.
static void cut(Work *work, int32_t *nodes, int32_t count) {
    const int32_t cells = (count + work->size - 1) / work->size;
    if (cells == 1) {
        for (int32_t i = 0; i < count; i++) work->cells.items[nodes[i]] = nodes[0];
        return;
    }
    const int32_t middle = range_part(count, cells / 2, cells).begin;
    spatial_split(nodes, count, middle, work->matrix->rest);
    cut(work, nodes, middle);
    cut(work, nodes + middle, count - middle);
}

// First into bodies, then each body into cells, then each cell into its connected parts.
static ppn_status make(Aggregates *aggregates, Work *work) {
    const int32_t count = work->matrix->node_count;
    TRY(ARRAY_RESIZE(&aggregates->of_node, count));
    TRY(ARRAY_RESIZE(&aggregates->nodes, count));
    TRY(ARRAY_RESIZE(&work->cells, count));
    TRY(ARRAY_RESIZE(&work->sizes, count));
    TRY(connect(work));
    TRY(list_groups(aggregates, work));
    const int32_t *const starts = aggregates->starts.items;
    for (int32_t body = 0; body < aggregates->count; body++)
        cut(work, aggregates->nodes.items + starts[body], starts[body + 1] - starts[body]);
    TRY(connect(work));
    join_fragments(work);
    return list_groups(aggregates, work);
}

ppn_status aggregates_make(Aggregates *aggregates, const Matrix *matrix, int32_t size) {
    Work work = {matrix, size, .groups = {0}};
    const ppn_status status = make(aggregates, &work);
    free(work.groups.items);
    free(work.cells.items);
    free(work.sizes.items);
    return status;
}
