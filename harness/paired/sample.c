// Systematic sampling with unequal chances (Madow 1949), along the steps sorted by cost, so that
// every sample has its part of the easy and of the hard ones.
#include "harness/paired/sample.h"

#include <math.h>

#include "harness/io/memory.h"

enum { LEAST_SIZE = 3 };

// Low enough to add no work where projections are spread like the solves.
#define PROJECTION_WEIGHT (1.0 / 3)

typedef struct Candidate {
    int64_t step;
    double size; // its chance is in proportion to this
} Candidate;

int64_t sample_size(int64_t step_count, double share) {
    const int64_t size = llround(fmax(share * (double)step_count, LEAST_SIZE));
    return size < step_count ? size : step_count;
}

static int smallest_first(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    if (a->size != b->size) return a->size < b->size ? -1 : 1;
    return (a->step > b->step) - (a->step < b->step);
}

static int earliest_first(const void *left, const void *right) {
    const Drawn *a = left, *b = right;
    return (a->step > b->step) - (a->step < b->step);
}

static void draw_sorted(Drawn *drawn, size_t size, const Candidate *candidates, size_t count,
                        double start) {
    double total = 0;
    for (size_t i = 0; i < count; i++) total += candidates[i].size;
    // A step whose chance would reach 1 is simply taken.
    while (size > 0 && (size == count || (double)size * candidates[count - 1].size >= total)) {
        total -= candidates[--count].size;
        drawn[--size] = (Drawn){candidates[count].step, 1};
    }
    double reached = 0;
    for (size_t i = 0, taken = 0; taken < size; i++) {
        const double chance = (double)size * candidates[i].size / total;
        reached += chance;
        // The second condition guards the last point against round-off.
        if (reached > start + (double)taken || count - i == size - taken)
            drawn[taken++] = (Drawn){candidates[i].step, 1 / chance};
    }
}

// A costly step tells more, but also costs more to solve again. With the cube root of the solves, a
// tenth of Press's steps are 14% of its work; a higher power adds work and hardly any precision. A
// few steps may hold all of a run's projections, though, and those must not be missed.
static void size_up(Candidate *candidates, const StepCost *costs, size_t count) {
    double roots = 0, projections = 0;
    for (size_t i = 0; i < count; i++) {
        roots += cbrt(costs[i].solves);
        projections += costs[i].projections;
    }
    for (size_t i = 0; i < count; i++)
        candidates[i] = (Candidate){
            (int64_t)i + 1, fmax(cbrt(costs[i].solves) / roots,
                                 PROJECTION_WEIGHT * costs[i].projections / fmax(projections, 1))};
}

void sample_draw(Sample *sample, const StepCost *costs, size_t step_count, size_t size,
                 double start) {
    RESIZE(sample, size);
    SCOPED(pointer_free)
    Candidate *candidates = allocated(calloc(step_count + 1, sizeof *candidates));
    size_up(candidates, costs, step_count);
    qsort(candidates, step_count, sizeof *candidates, smallest_first);
    draw_sorted(sample->items, size, candidates, step_count, start);
    qsort(sample->items, size, sizeof *sample->items, earliest_first);
}

// Each second round is the one before it backwards, and each such pair starts further on.
size_t replay_order(size_t place, size_t round, size_t replayer_count, size_t round_count) {
    const size_t pairs = (round_count + 1) / 2;
    const size_t stride = replayer_count > pairs ? replayer_count / pairs : 1;
    return (round / 2 * stride + (round % 2 ? replayer_count - 1 - place : place)) % replayer_count;
}
