// An undirected graph whose vertices and edges may each stand for several of a finer graph.
#ifndef PPN_LINALG_GRAPH_H
#define PPN_LINALG_GRAPH_H

#include "solvers/base/array.h"

enum { GRAPH_DROPPED = -1 };

typedef struct Arc {
    int32_t head;
    int32_t weight;
} Arc;

// A zeroed one is empty.
typedef struct Graph {
    int32_t count; // of vertices
    IndexArray weights;
    IndexArray starts; // of each vertex's arcs, and the end of the last one's
    ARRAY(Arc) arcs;   // each edge in both directions
} Graph;

static inline const Arc *graph_arcs(const Graph *graph, int32_t vertex) {
    return graph->arcs.items + graph->starts.items[vertex];
}

#define FOR_EACH_ARC(arc, graph, vertex)                                                           \
    for (const Arc *(arc) = graph_arcs(graph, vertex), *const arcs_end =                           \
                                                           graph_arcs(graph, (vertex) + 1);        \
         (arc) < arcs_end; (arc)++)

static inline int32_t graph_degree(const Graph *graph, int32_t vertex) {
    return graph->starts.items[vertex + 1] - graph->starts.items[vertex];
}

// Gives an empty graph room for its vertices, of weight zero, and for its arcs.
ppn_status graph_allocate(Graph *graph, int32_t count, size_t arc_count);
void graph_free(Graph *graph);

// Fills an empty graph with `count` groups of another's vertices. `groups` has each vertex's group
// or GRAPH_DROPPED, and `members` lists those that have one, by ascending group.
ppn_status graph_contract(Graph *contracted, int32_t count, const Graph *graph,
                          const int32_t *groups, const IndexArray *members);

#endif
