// The multilevel method (Karypis and Kumar 1998): merge neighbours until the graph is small, cut
// that, and improve the cut on each finer graph by moves in the manner of Fiduccia and Mattheyses.
#include "solvers/linalg/separator.h"

#include <math.h>
#include <string.h>

#include "solvers/base/error.h"
#include "solvers/base/random.h"
#include "solvers/linalg/heap.h"

enum {
    COARSEST = 60,  // vertices
    SEEDS = 4,      // from which a cut of the coarsest graph is grown
    PATIENCE = 150, // moves without a better cut that end a sweep, at most
};
#define MOST_SHARE 0.7 // of the weight that sweeps give a side, which bounds a dissection's depth

typedef struct Cut {
    const Graph *graph;
    CutSide *sides;
    int32_t weights[SIDE_COUNT];
} Cut;

typedef struct Move {
    int32_t vertex;
    CutSide from;
} Move;

// Has room for the finest graph, and serves all.
typedef struct Search {
    Heap gains; // what the separator would lose in weight if a vertex left it
    ARRAY(Move) moves;
    IndexArray queue;
    ARRAY(CutSide) spare;
    uint64_t random;
} Search;

static int32_t random_below(Search *search, int32_t end) {
    return (int32_t)(random_next(&search->random) % (uint64_t)end);
}

// ---- Improving a cut ----------------------------------------------------------------------------

static CutSide opposite(CutSide side) {
    return side == SIDE_LEFT ? SIDE_RIGHT : SIDE_LEFT;
}

static Cut cut_of(const Graph *graph, CutSide *sides) {
    Cut cut = {.graph = graph};
    cut.sides = sides;
    for (int32_t v = 0; v < graph->count; v++) cut.weights[sides[v]] += graph->weights.items[v];
    return cut;
}

static int32_t total_weight(const Cut *cut) {
    return cut->weights[SIDE_LEFT] + cut->weights[SIDE_RIGHT] + cut->weights[SIDE_SEPARATOR];
}

// The separator's weight for each pair that it parts. The 1 lets balance decide among empty ones.
static double cost_of(const Cut *cut) {
    const double pairs = (double)cut->weights[SIDE_LEFT] * cut->weights[SIDE_RIGHT];
    return pairs > 0 ? (cut->weights[SIDE_SEPARATOR] + 1) / pairs : INFINITY;
}

// Returns the move that undoes it.
static Move place(Cut *cut, int32_t vertex, CutSide side) {
    const Move move = {vertex, cut->sides[vertex]};
    cut->weights[move.from] -= cut->graph->weights.items[vertex];
    cut->weights[side] += cut->graph->weights.items[vertex];
    cut->sides[vertex] = side;
    return move;
}

// A vertex that leaves the separator pulls in its neighbours on the shrinking side.
static int32_t gain_of(const Cut *cut, int32_t vertex, CutSide shrinking) {
    const int32_t *const weights = cut->graph->weights.items;
    int32_t gain = weights[vertex];
    FOR_EACH_ARC(arc, cut->graph, vertex) {
        gain -= cut->sides[arc->head] == shrinking ? weights[arc->head] : 0;
    }
    return gain;
}

static Move pull_in(Cut *cut, Heap *gains, int32_t vertex) {
    const Move move = place(cut, vertex, SIDE_SEPARATOR);
    FOR_EACH_ARC(arc, cut->graph, vertex) {
        if (cut->sides[arc->head] == SIDE_SEPARATOR)
            heap_raise(gains, arc->head, cut->graph->weights.items[vertex]);
    }
    heap_push(gains, vertex, gain_of(cut, vertex, move.from));
    return move;
}

// Pushes the separator into one side, best move first and uphill too, and goes back to the best
// cut on the way. False if that is the first. No vertex moves more than twice.
static bool sweep(Cut *cut, Search *search, CutSide shrinking) {
    Heap *const gains = &search->gains;
    heap_clear(gains);
    for (int32_t v = 0; v < cut->graph->count; v++)
        if (cut->sides[v] == SIDE_SEPARATOR) heap_push(gains, v, gain_of(cut, v, shrinking));

    Move *const first = search->moves.items, *best = first, *next = first;
    double least_cost = cost_of(cut);
    const int32_t patience = 3 * gains->count < PATIENCE ? 3 * gains->count : PATIENCE;
    for (int32_t idle = 0; idle < patience && gains->count > 0; idle++) {
        const int32_t vertex = heap_pop(gains);
        *next++ = place(cut, vertex, opposite(shrinking));
        FOR_EACH_ARC(arc, cut->graph, vertex) {
            if (cut->sides[arc->head] == shrinking) *next++ = pull_in(cut, gains, arc->head);
        }
        if (cut->weights[opposite(shrinking)] > MOST_SHARE * total_weight(cut)) break;
        if (cost_of(cut) >= least_cost) continue;
        least_cost = cost_of(cut);
        best = next;
        idle = 0;
    }
    for (; next > best; next--) place(cut, next[-1].vertex, next[-1].from);
    return best > first;
}

// Sweeps into the heavier side, and then back and forth while that pays.
static void improve(Cut *cut, Search *search) {
    CutSide shrinking = cut->weights[SIDE_LEFT] > cut->weights[SIDE_RIGHT] ? SIDE_LEFT : SIDE_RIGHT;
    sweep(cut, search, shrinking);
    while (sweep(cut, search, opposite(shrinking))) shrinking = opposite(shrinking);
}

// ---- The first cut ------------------------------------------------------------------------------

// Grows the left side breadth first until it matches the right. The separator is the queue.
static Cut grow(CutSide *sides, const Graph *graph, Search *search) {
    for (int32_t v = 0; v < graph->count; v++) sides[v] = SIDE_RIGHT;
    Cut cut = cut_of(graph, sides);
    int32_t *front = search->queue.items, *back = front, seed = random_below(search, graph->count);
    while (cut.weights[SIDE_LEFT] < cut.weights[SIDE_RIGHT]) {
        if (front == back) { // a new component
            while (sides[seed] != SIDE_RIGHT) seed = (seed + 1) % graph->count;
            *back++ = seed;
        }
        const int32_t vertex = *front++;
        place(&cut, vertex, SIDE_LEFT);
        FOR_EACH_ARC(arc, graph, vertex) {
            if (sides[arc->head] != SIDE_RIGHT) continue;
            place(&cut, arc->head, SIDE_SEPARATOR);
            *back++ = arc->head;
        }
    }
    return cut;
}

static void cut_directly(CutSide *sides, const Graph *graph, Search *search) {
    double least_cost = INFINITY;
    for (int seed = 0; seed < SEEDS; seed++) {
        Cut cut = grow(search->spare.items, graph, search);
        improve(&cut, search);
        if (cost_of(&cut) > least_cost) continue;
        least_cost = cost_of(&cut);
        memcpy(sides, cut.sides, sizeof *sides * (size_t)graph->count);
    }
}

// ---- Levels -------------------------------------------------------------------------------------

typedef struct Level {
    Graph graph;
    IndexArray groups, members; // of the finer graph's vertices
} Level;

// The free neighbour that is joined most strongly for its weight, or else the vertex itself.
static int32_t partner_of(const Graph *graph, const int32_t *groups, int32_t vertex) {
    int32_t partner = vertex;
    double strongest = 0;
    FOR_EACH_ARC(arc, graph, vertex) {
        if (groups[arc->head] != GRAPH_DROPPED) continue;
        const double strength = (double)arc->weight / graph->weights.items[arc->head];
        if (strength <= strongest) continue;
        strongest = strength;
        partner = arc->head;
    }
    return partner;
}

static void shuffle_queue(Search *search, int32_t count) {
    for (int32_t v = 0; v < count; v++) {
        const int32_t place = random_below(search, v + 1);
        search->queue.items[v] = search->queue.items[place];
        search->queue.items[place] = v;
    }
}

static ppn_status coarsen(Level *level, const Graph *graph, Search *search) {
    TRY(ARRAY_RESIZE(&level->groups, graph->count));
    TRY(ARRAY_RESIZE(&level->members, graph->count));
    int32_t *const groups = level->groups.items, *member = level->members.items, count = 0;
    for (int32_t v = 0; v < graph->count; v++) groups[v] = GRAPH_DROPPED;
    shuffle_queue(search, graph->count);
    for (int32_t i = 0; i < graph->count; i++) {
        const int32_t v = search->queue.items[i];
        if (groups[v] != GRAPH_DROPPED) continue;
        const int32_t partner = partner_of(graph, groups, v);
        groups[v] = groups[partner] = count++;
        *member++ = v;
        if (partner != v) *member++ = partner;
    }
    return graph_contract(&level->graph, count, graph, groups, &level->members);
}

static ppn_status cut_by_levels(CutSide *sides, const Graph *graph, Search *search);

static ppn_status cut_through(CutSide *sides, const Graph *graph, Level *coarse, Search *search) {
    TRY(coarsen(coarse, graph, search));
    const bool stalled = coarse->graph.count > 0.9 * graph->count; // as on a star
    if (coarse->graph.count <= COARSEST || stalled)
        cut_directly(sides, &coarse->graph, search);
    else
        TRY(cut_by_levels(sides, &coarse->graph, search));
    memcpy(search->spare.items, sides, sizeof *sides * (size_t)coarse->graph.count);
    for (int32_t v = 0; v < graph->count; v++)
        sides[v] = search->spare.items[coarse->groups.items[v]];
    Cut cut = cut_of(graph, sides);
    improve(&cut, search);
    return PPN_OK;
}

static ppn_status cut_by_levels(CutSide *sides, const Graph *graph, Search *search) {
    Level coarse = {0};
    const ppn_status status = cut_through(sides, graph, &coarse, search);
    graph_free(&coarse.graph);
    free(coarse.groups.items);
    free(coarse.members.items);
    return status;
}

static ppn_status reserve(Search *search, int32_t count) {
    TRY(heap_reserve(&search->gains, count));
    TRY(ARRAY_RESIZE(&search->moves, 2 * count));
    TRY(ARRAY_RESIZE(&search->queue, count));
    return ARRAY_RESIZE(&search->spare, count);
}

ppn_status separator_find(CutSide *sides, const Graph *graph) {
    Search search = {0};
    ppn_status status = reserve(&search, graph->count);
    if (status == PPN_OK) status = cut_by_levels(sides, graph, &search);
    heap_free(&search.gains);
    free(search.moves.items);
    free(search.queue.items);
    free(search.spare.items);
    return status;
}
