// The most negative global eigenvalue as more and more elements are projected, in the order of
// their residuals and in random orders.
#include "harness/run/probes/replay.h"
#include "solvers/base/random.h"

enum { RANDOM_ORDERS = 4, CURVE_SEGMENTS = 12 };

typedef struct Ranked {
    double score;
    size_t element;
} Ranked;

static int highest_first(const void *left, const void *right) {
    const Ranked *a = left, *b = right;
    if (a->score != b->score) return a->score > b->score ? -1 : 1;
    return a->element < b->element ? -1 : a->element > b->element;
}

// Order 0 is that of the residuals.
static void rank_elements(Ranked *ranking, const Inspection *inspection, int order) {
    uint64_t state = (uint64_t)order;
    for (size_t i = 0; i < inspection->element_count; i++)
        ranking[i] = (Ranked){order ? random_signed(&state) : inspection->residuals[i], i};
    qsort(ranking, inspection->element_count, sizeof *ranking, highest_first);
}

static ppn_status project_first(const Inspection *inspection, const Ranked *ranking, size_t count) {
    for (size_t i = 0; i < inspection->element_count; i++)
        inspection->selection[ranking[i].element] = i < count;
    return ppn_inspect_assemble(inspection->inspector, inspection->selection);
}

// Projecting an element never lowers an eigenvalue, so bisection finds the fewest that suffice.
static ppn_status count_needed(size_t *needed, const Inspection *inspection,
                               const Ranked *ranking) {
    size_t low = 0, high = inspection->element_count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        bool definite;
        TRY(project_first(inspection, ranking, middle));
        TRY(ppn_inspect_is_definite(&definite, inspection->inspector));
        if (definite)
            high = middle;
        else
            low = middle + 1;
    }
    *needed = high;
    return PPN_OK;
}

static ppn_status add_curve(Table *table, const Inspection *inspection, Ranked *ranking,
                            int order) {
    rank_elements(ranking, inspection, order);
    size_t needed;
    TRY(count_needed(&needed, inspection, ranking));
    const double total = (double)inspection->element_count;
    for (size_t point = 0; point <= CURVE_SEGMENTS + 1; point++) {
        const size_t count =
            point <= CURVE_SEGMENTS ? needed * point / CURVE_SEGMENTS : inspection->element_count;
        double eigenvalue = 0;
        if (count < needed) {
            TRY(project_first(inspection, ranking, count));
            TRY(ppn_inspect_most_negative(&eigenvalue, inspection->inspector, PPN_SPECTRUM_SPARSE));
        }
        table_add_row(table);
        table_set_text(table, "order", order ? "random" : "residual");
        table_set_integer(table, "shuffle", order);
        table_set_format(table, "share", "%.6g", (double)count / total);
        table_set_format(table, "most_negative", "%.4g", eigenvalue);
        table_set_format(table, "share_needed", "%.6g", (double)needed / total);
    }
    return PPN_OK;
}

static ppn_status inspect(Table *table, const Inspection *inspection) {
    SCOPED(pointer_free)
    Ranked *ranking = allocated(malloc(inspection->element_count * sizeof *ranking));
    for (int order = 0; order <= RANDOM_ORDERS; order++)
        TRY(add_curve(table, inspection, ranking, order));
    return PPN_OK;
}

const Probe ordering_probe = REPLAY_PROBE("ordering", inspect);
