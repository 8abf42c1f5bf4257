// An expression about a point, whose comparisons allow for round-off in that point.
#ifndef PPN_SUPPORT_CONDITION_H
#define PPN_SUPPORT_CONDITION_H

#include "scenes/support/arena.h"
#include "scenes/support/expression.h"
#include "solvers/base/array.h"

// The answers that a comparison gives when its left side is below, equal to and above its right.
typedef struct Relation {
    bool below, equal, above;
} Relation;

static inline bool relation_is_order(Relation relation) {
    return relation.below != relation.above;
}

enum { SLOPE_SAMPLES = 4 };

typedef struct Test {
    Relation relation;
    size_t begin, sign, end; // in the condition's text
    double least_constant;   // the least size of a number or parameter in it, other than 0
    // At the point that was evaluated last:
    double gap;   // the left side less the right
    double slope; // the most that the gap changes, over how far each coordinate moves
    bool level;   // the sides count as equal
    bool holds;
    double samples[SLOPE_SAMPLES]; // private
} Test;

typedef struct Condition {
    const char *text;
    ARRAY(Test) tests; // its comparisons, inner ones first
    int depth;         // to which they nest
    Variable *point, *answers;
    Expression parts; // both sides of each test, then the whole in terms of the answers
    Arena arena;
} Condition;

// `text` must be one that expression_compile takes, and must outlive the condition. `point` is x, y
// and z in `scope`, whose outer scope holds the parameters. Free it whatever the status.
ppn_status condition_compile(Condition *condition, const char *text, const Scope *scope,
                             Variable point[3], ppn_error *error);
// Two sides are equal if moving the point by `slack` along each axis could make them so. Slopes
// are taken over `step`.
double condition_evaluate(Condition *condition, double slack, double step);
void condition_free(Condition *condition);

// The text, with each test whose margin is not 0 rewritten so that `==` holds for a gap within that
// margin, and `!=` does not. An order holds for a gap up to the margin past its bound, and may take
// a negative one. NULL without memory.
const char *condition_widen(Arena *arena, const Condition *condition, const double *margins);

#endif
