// What a method minimises: a sum of elements over nodes of three unknowns.
#ifndef PPN_SYSTEM_PROBLEM_H
#define PPN_SYSTEM_PROBLEM_H

#include "solvers/eigen/eigen_filter.h"
#include "solvers/linalg/matrix.h"

// Wide kernels read a little past a node, so nodes always live in an ARRAY.
typedef ARRAY(Vec3) NodeArray;

// A kernel's `evaluate` gets the first three.
typedef enum Order { ORDER_ENERGY, ORDER_GRADIENT, ORDER_HESSIAN, ORDER_CORNERS } Order;

// What an element adds to one of its nodes: to the gradient, and to the node's own block of H.
typedef struct Corner {
    _Alignas(64) Vec3 gradient; // wide kernels write up to the next cache line
    Mat3 block;
} Corner;

enum { CORNER_SIZE = 3 + 9, CORNER_STRIDE = sizeof(Corner) / sizeof(double) };

// Doubles from one element's output to the next.
static inline int order_stride(Order order, int nodes) {
    return order == ORDER_ENERGY     ? 1
           : order == ORDER_GRADIENT ? round_to_lanes(3 * nodes)
           : order == ORDER_HESSIAN  ? packed_stride(nodes)
                                     : CORNER_STRIDE * nodes;
}

// Some elements of one term. Outputs have room for `count` rounded up to MAX_LANES.
typedef struct Batch {
    const int32_t *elements;
    int count;
    const Vec3 *x;
} Batch;

enum { GROUP = 2 * MAX_LANES }; // elements in one call of a kernel

// The next at most GROUP elements of `range`, or those that `list` has at these places.
static inline Batch batch_of(int32_t elements[GROUP], const int32_t *list, Range range,
                             const Vec3 *x) {
    const int count = range.end - range.begin < GROUP ? range.end - range.begin : GROUP;
    for (int i = 0; i < count; i++) elements[i] = list ? list[range.begin + i] : range.begin + i;
    return (Batch){elements, count, x};
}

typedef struct Term Term;

typedef struct Kernel {
    // Writes each element's energy, gradient or packed Hessian.
    void (*evaluate)(double *out, const Term *term, Batch batch, Order order);
    // Writes filtered Hessians from a closed-form eigensystem. May be NULL.
    void (*filter_analytic)(double *out, const Term *term, Batch batch, EigenFilter filter);
    // These two spare the whole Hessian. Either may be NULL, so call them through partial.h.
    void (*corners)(Corner *out, const Term *term, Batch batch, const uint8_t *chosen);
    void (*curvatures)(double *out, const Term *term, Batch batch, const Vec3 *d);
} Kernel;

enum { HELD_NODE = -1 }; // in place of a node that is no unknown; see excerpt.h

// Elements of one kind and shape.
struct Term {
    const Kernel *kernel;
    Shape shape;
    bool convex; // by construction: projection skips the work, and counts it all the same
    int32_t count;
    const int32_t *nodes;
    const void *data;    // the kernel's record of each element
    const void *context; // what they share
};

static inline const int32_t *term_nodes(const Term *term, int32_t element) {
    return term->nodes + (int64_t)element * term->shape.nodes;
}

static inline Vec3 node_value(const Vec3 *values, int32_t node) {
    return node == HELD_NODE ? (Vec3){0, 0, 0} : values[node];
}

typedef enum Admission {
    TRIAL_ADMITTED,
    TRIAL_HALVE,
    TRIAL_BLOCKED,
} Admission;

// Keeps a line search among valid states, and keeps the changing terms up to date.
typedef struct StepFilter {
    void *context;
    // Starts a search from x, the state last admitted, and may bound its lengths.
    ppn_status (*begin)(double *max_length, void *context, const Vec3 *x, const Vec3 *step);
    // On admitting `trial`, sets the changing terms for it. `refusals` counts this search's.
    ppn_status (*judge)(Admission *admission, void *context, const Vec3 *trial, int refusals);
    // Until it is called with NULL, only these nodes move, and only their elements are needed.
    ppn_status (*focus)(void *context, const bool *nodes);
} StepFilter;

// Is told of every applied step, off the clock.
typedef struct Follower {
    void (*follow)(void *context); // may be NULL
    void *context;
} Follower;

// Terms that take some of their values from an earlier state, as friction does its normal forces.
typedef struct Lagged {
    void *context;
    double settled;                     // after a shorter step, they are worth renewing
    bool (*is_stale)(void *context);    // in the state last admitted; NULL if nothing lags
    ppn_status (*renew)(void *context); // from that state
    void (*follow)(void *context,
                   double length); // a move by this multiple of the step; 0 at the start
} Lagged;

// When a minimisation is done. finish.h has the rules.
typedef struct Finish {
    double tolerance; // on |Δx|∞
    bool at_minimum;  // else by the paper's rule, which needs no `work`
    double work;      // a negligible −g · Δx; 0 if unknown
} Finish;

typedef struct Problem {
    int32_t node_count;
    Term *terms;
    int fixed_count; // the first terms never couple other nodes than they did at the start
    int term_count;
    const Vec3 *rest;       // where each node lies at rest
    const Mat3 *mass;       // a node's block of M / dt²; NULL stands for the identity
    const Vec3 *guess;      // of the whole step from the start; may be NULL
    bool trusts_guess;      // every solver starts there, whatever its energy
    StepFilter step_filter; // none if its context is NULL
    Follower follower;
    Lagged lagged;
    Finish finish;
    bool stiff;             // see LinearProblem
    int64_t max_iterations; // of the counts that are being charged
    double energy_scale;    // of the terms that cancel in the energy, for its round-off; may be 0
} Problem;

static inline int64_t problem_element_count(const Problem *problem) {
    int64_t count = 0;
    for (int t = 0; t < problem->term_count; t++) count += problem->terms[t].count;
    return count;
}

#endif
