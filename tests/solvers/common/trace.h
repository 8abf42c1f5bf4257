// Runs ppn_minimize and keeps what each iteration reports.
#ifndef PPN_TESTS_COMMON_TRACE_H
#define PPN_TESTS_COMMON_TRACE_H

#include "ppn.h"

enum { MAX_RECORDS = 2048 };

typedef struct Trace {
    int limit; // cancels after this many iterations; 0 for never
    void (*on_indefinite)(void *trace, int32_t iteration, ppn_inspector *inspector);
    int count;
    ppn_iteration_record records[MAX_RECORDS];
    ppn_result result;
    int64_t local_iterations; // for a caller to sum over its time steps
} Trace;

// The defaults, on one thread. The name may be a method's too.
ppn_solver_options options_of(const char *strategy, ppn_linear linear);
ppn_observer trace_observer(Trace *trace);
// Also checks that the totals are the sums of the records.
void trace_minimize(Trace *trace, double *x, ppn_problem problem, ppn_solver_options options);
// To the bit, in everything but the times.
void assert_traces_equal(const Trace *a, const Trace *b);

#endif
