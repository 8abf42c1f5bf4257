// Arithmetic in files and options, through muparser: 1/300, sin(pi * t), x < 0 && z > 0.5.
#ifndef PPN_SUPPORT_EXPRESSION_H
#define PPN_SUPPORT_EXPRESSION_H

#include "ppn.h"

typedef struct Variable {
    const char *name;
    double value;
} Variable;

// The names that an expression may use; NULL stands for none.
typedef struct Scope {
    Variable *variables;
    size_t count;
    const struct Scope *outer;
} Scope;

// Messages quote the text and give the cause; the caller adds the place.
ppn_status expression_evaluate(double *value, const char *text, const Scope *scope,
                               ppn_error *error);

// A compiled expression reads its variables anew at each evaluation, so they must outlive it.
typedef struct Expression {
    void *parser; // NULL for a plain number
    double constant;
} Expression;

ppn_status expression_compile(Expression *expression, const char *text, const Scope *scope,
                              ppn_error *error);
double expression_value(const Expression *expression); // one thread at a time
void expression_free(Expression *expression);

// Several between commas, put together from texts that expression_compile has taken.
ppn_status expression_compile_list(Expression *expression, const char *text, const Scope *scope,
                                   ppn_error *error);
const double *expression_values(const Expression *list); // they last until the next call

Variable *expression_find_variable(const Scope *scope, const char *name); // or NULL
// Finds the next name at or after `*cursor` and moves the cursor to it. Returns its length, or 0.
size_t expression_next_name(const char **cursor);
// Whether a variable may have this name: a word that is no function or constant.
bool expression_allows_name(const char *name);

#endif
