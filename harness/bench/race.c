#include "harness/bench/race.h"

#include <math.h>

#include "harness/io/progress.h"

enum { CALLS_A_TURN = 4 };

void race(Runner *runners, size_t count, int turns) {
    for (size_t i = 0; i < count; i++) runners[i].seconds = INFINITY;
    for (int turn = 0; turn < turns; turn++)
        for (Runner *runner = runners; runner < runners + count; runner++)
            for (int call = 0; call < CALLS_A_TURN; call++) {
                if (runner->prepare) runner->prepare(runner->context);
                const double start = clock_seconds();
                runner->run(runner->context);
                runner->seconds = fmin(runner->seconds, clock_seconds() - start);
            }
}
