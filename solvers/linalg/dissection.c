#include "solvers/linalg/dissection.h"

#include "solvers/base/error.h"
#include "solvers/linalg/separator.h"

enum {
    LEAF = 120, // vertices, which minimum degree orders as well as cuts would
    HUB = 8,    // times the mean degree
};

// A part of the whole graph.
typedef struct Piece {
    Graph graph;
    IndexArray members; // its vertices' numbers in the piece that it was cut from
    ARRAY(int64_t) stages;
    ARRAY(CutSide) sides;
    IndexArray groups; // scratch for cutting a piece from this one
} Piece;

static ppn_status stage_sides(int64_t *stages, int64_t *next_stage, const Graph *graph,
                              const CutSide *sides);

static ppn_status extract(Piece *piece, const Graph *graph, const CutSide *sides, CutSide side) {
    TRY(ARRAY_RESIZE(&piece->groups, graph->count));
    for (int32_t v = 0; v < graph->count; v++) {
        piece->groups.items[v] = sides[v] == side ? (int32_t)piece->members.count : GRAPH_DROPPED;
        if (sides[v] == side) TRY(ARRAY_PUSH(&piece->members, v));
    }
    const int32_t count = (int32_t)piece->members.count;
    TRY(ARRAY_RESIZE(&piece->stages, count));
    TRY(ARRAY_RESIZE(&piece->sides, count));
    return graph_contract(&piece->graph, count, graph, piece->groups.items, &piece->members);
}

static bool has(const CutSide *sides, int32_t count, CutSide side) {
    for (int32_t v = 0; v < count; v++)
        if (sides[v] == side) return true;
    return false;
}

static ppn_status stage_piece(Piece *piece, int64_t *next_stage) {
    const int32_t count = piece->graph.count;
    CutSide *const sides = piece->sides.items;
    if (count > LEAF) TRY(separator_find(sides, &piece->graph));
    if (count <= LEAF || !has(sides, count, SIDE_RIGHT))
        for (int32_t v = 0; v < count; v++) sides[v] = SIDE_SEPARATOR;
    return stage_sides(piece->stages.items, next_stage, &piece->graph, sides);
}

static ppn_status stage_side(int64_t *stages, int64_t *next_stage, const Graph *graph,
                             const CutSide *sides, CutSide side) {
    Piece piece = {0};
    ppn_status status = extract(&piece, graph, sides, side);
    if (status == PPN_OK) status = stage_piece(&piece, next_stage);
    for (int32_t v = 0; v < piece.graph.count && status == PPN_OK; v++)
        stages[piece.members.items[v]] = piece.stages.items[v];
    graph_free(&piece.graph);
    free(piece.members.items);
    free(piece.stages.items);
    free(piece.sides.items);
    free(piece.groups.items);
    return status;
}

static ppn_status stage_sides(int64_t *stages, int64_t *next_stage, const Graph *graph,
                              const CutSide *sides) {
    for (CutSide side = SIDE_LEFT; side <= SIDE_RIGHT; side++)
        if (has(sides, graph->count, side)) TRY(stage_side(stages, next_stage, graph, sides, side));
    for (int32_t v = 0; v < graph->count; v++)
        if (sides[v] == SIDE_SEPARATOR) stages[v] = *next_stage;
    *next_stage += has(sides, graph->count, SIDE_SEPARATOR);
    return PPN_OK;
}

// Hubs, such as a rigid body that touches many vertices, would hide the shape of the rest from the
// search for separators. They go last.
ppn_status dissect(int64_t *stages, const Graph *graph) {
    ARRAY(CutSide) sides = {0};
    TRY(ARRAY_RESIZE(&sides, graph->count));
    for (int32_t v = 0; v < graph->count; v++) {
        const bool hub = graph_degree(graph, v) > HUB * (double)graph->arcs.count / graph->count;
        sides.items[v] = hub ? SIDE_SEPARATOR : SIDE_LEFT;
    }
    int64_t next_stage = 0;
    const ppn_status status = stage_sides(stages, &next_stage, graph, sides.items);
    free(sides.items);
    return status;
}
