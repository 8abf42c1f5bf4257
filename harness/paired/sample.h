// Drawing a share of a run's time steps, the costly ones more often.
#ifndef PPN_PAIRED_SAMPLE_H
#define PPN_PAIRED_SAMPLE_H

#include "solvers/base/array.h"

typedef struct Drawn {
    int64_t step;  // from 1
    double weight; // 1 / its chance of being drawn, which makes a weighted sum unbiased
} Drawn;

typedef ARRAY(Drawn) Sample;

// What the reference needed for a step.
typedef struct StepCost {
    double solves; // above 0
    double projections;
} StepCost;

// How many of so many steps a share stands for: at least three, so that there is a spread.
int64_t sample_size(int64_t step_count, double share);

// Draws `size` of the steps, and lists them in the order of time. `start` is uniform in [0, 1).
void sample_draw(Sample *sample, const StepCost *costs, size_t step_count, size_t size,
                 double start);

// Which solver comes at this place of a round. Over any even number of rounds each has the same
// mean place, so a clock that drifts steadily favours none.
size_t replay_order(size_t place, size_t round, size_t replayer_count, size_t round_count);

#endif
