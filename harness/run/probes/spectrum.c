// The histogram of the global eigenvalues: unprojected, fully projected, and as the run left them.
#include "harness/run/probes/replay.h"

// Two bins a decade on each side of zero, and one more for all that lies beyond either end.
enum {
    LOWEST_DECADE = -4,
    HIGHEST_DECADE = 9,
    SIDE_EDGES = 2 * (HIGHEST_DECADE - LOWEST_DECADE) + 1,
    BIN_COUNT = 2 * SIDE_EDGES + 2,
};

static void upper_edges(double edges[BIN_COUNT]) {
    for (int i = 0; i < SIDE_EDGES; i++) {
        edges[SIDE_EDGES + 1 + i] = pow(10, LOWEST_DECADE + i / 2.0);
        edges[SIDE_EDGES - 1 - i] = -edges[SIDE_EDGES + 1 + i];
    }
    edges[SIDE_EDGES] = 0;
    edges[BIN_COUNT - 1] = 1e100;
}

static ppn_status add_histogram(Table *table, const char *matrix, ppn_inspector *inspector,
                                const bool *projected) {
    double edges[BIN_COUNT];
    int64_t below[BIN_COUNT];
    upper_edges(edges);
    TRY(ppn_inspect_assemble(inspector, projected));
    TRY(ppn_inspect_count_below(below, inspector, edges, BIN_COUNT, PPN_SPECTRUM_AUTO));
    for (int bin = 0; bin < BIN_COUNT; bin++) {
        table_add_row(table);
        table_set_text(table, "matrix", matrix);
        table_set_text(table, "sign", edges[bin] > 0 ? "positive" : "negative");
        table_set_format(table, "low", "%.6g", bin > 0 ? edges[bin - 1] : -INFINITY);
        table_set_format(table, "high", "%.6g", bin + 1 < BIN_COUNT ? edges[bin] : INFINITY);
        table_set_integer(table, "count", below[bin] - (bin > 0 ? below[bin - 1] : 0));
    }
    return PPN_OK;
}

static const bool *select_each(const Inspection *inspection, bool projected) {
    for (size_t i = 0; i < inspection->element_count; i++) inspection->selection[i] = projected;
    return inspection->selection;
}

static ppn_status inspect(Table *table, const Inspection *inspection) {
    TRY(add_histogram(table, "unprojected", inspection->inspector, select_each(inspection, false)));
    TRY(add_histogram(table, "all", inspection->inspector, select_each(inspection, true)));
    return add_histogram(table, "selected", inspection->inspector, inspection->projected);
}

const Probe spectrum_probe = REPLAY_PROBE("spectrum", inspect);
