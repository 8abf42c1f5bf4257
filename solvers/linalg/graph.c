#include "solvers/linalg/graph.h"

#include "solvers/base/error.h"

ppn_status graph_allocate(Graph *graph, int32_t count, size_t arc_count) {
    graph->count = count;
    TRY(ARRAY_RESIZE(&graph->weights, count));
    TRY(ARRAY_RESIZE(&graph->starts, count + 1));
    return ARRAY_RESIZE(&graph->arcs, arc_count);
}

void graph_free(Graph *graph) {
    free(graph->weights.items);
    free(graph->starts.items);
    free(graph->arcs.items);
}

ppn_status graph_contract(Graph *contracted, int32_t count, const Graph *graph,
                          const int32_t *groups, const IndexArray *members) {
    size_t most_arcs = 0;
    for (size_t i = 0; i < members->count; i++)
        most_arcs += (size_t)graph_degree(graph, members->items[i]);
    TRY(graph_allocate(contracted, count, most_arcs));
    IndexArray ends = {0}; // of the latest arc to each group
    TRY(ARRAY_RESIZE(&ends, count));

    Arc *const arcs = contracted->arcs.items;
    int32_t next = 0;
    for (size_t i = 0; i < members->count; i++) {
        const int32_t vertex = members->items[i], group = groups[vertex];
        const int32_t start = contracted->starts.items[group];
        contracted->weights.items[group] += graph->weights.items[vertex];
        FOR_EACH_ARC(arc, graph, vertex) {
            const int32_t head = groups[arc->head];
            if (head == GRAPH_DROPPED || head == group) continue;
            if (ends.items[head] > start) {
                arcs[ends.items[head] - 1].weight += arc->weight;
            } else {
                arcs[next++] = (Arc){head, arc->weight};
                ends.items[head] = next;
            }
        }
        contracted->starts.items[group + 1] = next;
    }
    contracted->arcs.count = (size_t)next;
    free(ends.items);
    return PPN_OK;
}
