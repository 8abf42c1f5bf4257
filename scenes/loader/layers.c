#include "scenes/loader/layers.h"

#include "scenes/support/number.h"

// A layer is far thinner than the body and than the edges at its vertices, and is followed by a
// void many times as wide. The distances of a curved or unstructured mesh leave such a void only by
// chance, which is the greater the fewer different distances come before it.
static const double share_of_an_edge = 0.02;

static double void_factor(size_t different_distances) {
    return different_distances < 2 ? 2000 : different_distances < 3 ? 300 : 20;
}

typedef struct Approach {
    size_t test;
    double distance; // from the bound
    double gap;
    bool level, holds;
} Approach;

typedef struct Tally {
    size_t held, failed;
    double beyond; // the least distance of a vertex that cannot belong to a layer
} Tally;

// Six decimals on a body of a millimetre, or six digits on one far from the origin.
static double widest_layer(const Resolution *resolution) {
    return fmax(2e-3 * resolution->size, 2e-5 * resolution->reach);
}

ppn_status approaches_start(Approaches *approaches, const Condition *condition) {
    approaches->near.count = 0;
    TRY(ARRAY_RESIZE(&approaches->tallies, condition->tests.count));
    for (size_t i = 0; i < condition->tests.count; i++)
        approaches->tallies.items[i] = (Tally){.beyond = INFINITY};
    return ARRAY_RESIZE(&approaches->margins, condition->tests.count);
}

ppn_status approaches_add(Approaches *approaches, const Condition *condition,
                          const Resolution *resolution, size_t vertex) {
    const double limit =
        fmin(widest_layer(resolution), share_of_an_edge * resolution->shortest_edges.items[vertex]);
    for (size_t i = 0; i < condition->tests.count; i++) {
        const Test *test = &condition->tests.items[i];
        Tally *tally = &approaches->tallies.items[i];
        tally->held += test->holds;
        tally->failed += !test->holds;
        const double distance = test->slope > 0 ? fabs(test->gap) / test->slope : INFINITY;
        if (distance <= limit)
            TRY(ARRAY_PUSH(&approaches->near,
                           (Approach){i, distance, fabs(test->gap), test->level, test->holds}));
        else
            tally->beyond = fmin(tally->beyond, distance);
    }
    return PPN_OK;
}

void approaches_free(Approaches *approaches) {
    free(approaches->near.items);
    free(approaches->tallies.items);
    free(approaches->margins.items);
}

static int by_test_then_distance(const void *a, const void *b) {
    const Approach *first = a, *second = b;
    if (first->test != second->test) return first->test < second->test ? -1 : 1;
    return (first->distance > second->distance) - (first->distance < second->distance);
}

typedef struct Layer {
    Tally tally;
    double width, gap; // the largest of each
    bool scattered;    // beyond what the condition allows for
} Layer;

// The widest that these approaches of one test begin with.
static Layer first_layer(const Approach *near, size_t count, double beyond) {
    Layer found = {0}, layer = {0};
    for (size_t i = 0, different = 0; i < count; i++) {
        different += !near[i].level && near[i].distance > 1.001 * layer.width;
        layer.tally.held += near[i].holds;
        layer.tally.failed += !near[i].holds;
        layer.width = near[i].distance;
        layer.gap = fmax(layer.gap, near[i].gap);
        layer.scattered |= !near[i].level;
        const double next = i + 1 < count ? fmin(near[i + 1].distance, beyond) : beyond;
        if (next > void_factor(different) * layer.width) found = layer;
    }
    return found;
}

// 1 if the test should take in the layer, −1 if it should leave it out, and 0 if it is sound.
static int side_of(Layer layer, const Test *test, Tally all, const Resolution *resolution) {
    if (!layer.scattered) return 0;
    if (!relation_is_order(test->relation)) return 1;
    // An order may pass close by a vertex or two by chance, and by a whole layer on purpose.
    if (layer.tally.held + layer.tally.failed < 3 || layer.tally.failed == 0) return 0;
    if (layer.tally.held == 0)
        return test->relation.equal && layer.width <= 1e-5 * resolution->size &&
               layer.gap <= 1e-5 * test->least_constant;
    // As in x > x_min: with the layer, it would hold everywhere.
    return all.failed == layer.tally.failed && all.held > layer.tally.held ? -1 : 1;
}

void layers_find(const double **margins, double *width, Approaches *approaches,
                 const Condition *condition, const Resolution *resolution) {
    Approach *const near = approaches->near.items;
    const size_t count = approaches->near.count;
    if (count == 0) return;
    qsort(near, count, sizeof *near, by_test_then_distance);
    for (size_t test = 0, end = 0; test < condition->tests.count; test++) {
        const size_t begin = end;
        while (end < count && near[end].test == test) end++;
        const Layer layer =
            first_layer(near + begin, end - begin, approaches->tallies.items[test].beyond);
        const int side = side_of(layer, &condition->tests.items[test],
                                 approaches->tallies.items[test], resolution);
        approaches->margins.items[test] = side * number_round(3 * layer.gap, 1); // inside the void
        if (side == 0) continue;
        *margins = approaches->margins.items;
        *width = fmax(*width, layer.width);
    }
}
