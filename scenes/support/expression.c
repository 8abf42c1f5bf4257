#include "scenes/support/expression.h"

#include <ctype.h>
#include <muParserDLL.h>
#include <string.h>

#include "scenes/support/names.h"
#include "scenes/support/number.h"
#include "solvers/base/array.h"
#include "solvers/base/error.h"

enum { MAX_LENGTH = 1000, MAX_NAME_LENGTH = 64 };

static const char DIGITS[] = "0123456789";
static const char NAME_LETTERS[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";

// Listed here so that a file means the same under every version of muparser.
static const char *const RESERVED[] = {
    "pi",  "inf", "abs", "sign", "min",  "max",  "sqrt",  "cbrt",  "exp",  "log",   "log10",
    "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "floor", "ceil", "round", "mod",
};

// The sign follows the divisor, so that mod(-1, 4) is 3.
static double modulo(double value, double divisor) {
    return value - divisor * floor(value / divisor);
}

static void define_reserved(muParserHandle_t parser) {
    mupDefineConst(parser, "pi", M_PI);
    mupDefineConst(parser, "inf", INFINITY);
    mupDefineFun1(parser, "log", log, true);
    mupDefineFun1(parser, "cbrt", cbrt, true);
    mupDefineFun1(parser, "floor", floor, true);
    mupDefineFun1(parser, "ceil", ceil, true);
    mupDefineFun1(parser, "round", round, true);
    mupDefineFun2(parser, "mod", modulo, true);
}

size_t expression_next_name(const char **cursor) {
    while (**cursor) {
        const size_t length = strspn(*cursor, NAME_LETTERS);
        const bool is_number = strspn(*cursor, DIGITS) > 0 || **cursor == '.';
        if (length > 0 && !is_number) return length;
        // Skipping a number's letters too passes over the e of 1e5 and of 1.e5.
        *cursor += is_number ? 1 + strspn(*cursor + 1, NAME_LETTERS) : 1;
    }
    return 0;
}

bool expression_allows_name(const char *name) {
    const size_t length = strlen(name);
    return length > 0 && length <= MAX_NAME_LENGTH && strspn(name, NAME_LETTERS) == length &&
           strspn(name, DIGITS) == 0 && name[0] != '_' && !names_equal(name, "nan") &&
           names_find(NAMES(RESERVED, COUNT_OF(RESERVED)), name) < 0;
}

Variable *expression_find_variable(const Scope *scope, const char *name) {
    for (; scope; scope = scope->outer) {
        const ptrdiff_t index = names_find(NAMES_IN(scope->variables, scope->count, name), name);
        if (index >= 0) return &scope->variables[index];
    }
    return NULL;
}

static ppn_status refuse_name(const char *name, const Scope *scope, ppn_error *error) {
    const char *known[256];
    size_t count = 0;
    for (; scope; scope = scope->outer)
        for (size_t i = 0; i < scope->count && count < COUNT_OF(known) - COUNT_OF(RESERVED); i++)
            known[count++] = scope->variables[i].name;
    memcpy(known + count, RESERVED, sizeof RESERVED);
    return names_lookup(NULL, NAMES(known, count + COUNT_OF(RESERVED)), "name", name, error);
}

static ppn_status bind_names(muParserHandle_t parser, const char *text, const Scope *scope,
                             ppn_error *error) {
    for (size_t length; (length = expression_next_name(&text)) > 0; text += length) {
        const Text name = text_of("%.*s", (int)length, text);
        if (names_find(NAMES(RESERVED, COUNT_OF(RESERVED)), name.text) >= 0) continue;
        Variable *variable = expression_find_variable(scope, name.text);
        if (!variable) return refuse_name(name.text, scope, error);
        mupDefineVar(parser, name.text, &variable->value);
    }
    return PPN_OK;
}

// Copies in lower case, and refuses what muparser would misread: it takes 0,49 for 49, and x = 0
// for an assignment.
static ppn_status normalise(char plain[MAX_LENGTH + 1], const char *text, ppn_error *error) {
    if (strlen(text) > MAX_LENGTH)
        return FAIL(error, PPN_INVALID, "it is longer than %d characters", MAX_LENGTH);
    if (text[strspn(text, " \t\n")] == '\0') return FAIL(error, PPN_INVALID, "it is empty");
    int depth = 0;
    for (size_t i = 0; text[i]; i++) {
        const char letter = text[i];
        depth += (letter == '(') - (letter == ')');
        if (!strchr(NAME_LETTERS, letter) && !strchr(" \t\n.,+-*/^()<>=!&|?:", letter))
            return FAIL(error, PPN_INVALID, "character %zu cannot be part of a number", i + 1);
        if (letter == ',' && depth <= 0)
            return FAIL(error, PPN_INVALID, "write decimals with a point, and no commas");
        const bool ends_comparison = i > 0 && strchr("<>!=", text[i - 1]);
        if (letter == '=' && ends_comparison == (text[i + 1] == '='))
            return FAIL(error, PPN_INVALID, "compare with ==, !=, <= or >=");
        plain[i] = (char)tolower((unsigned char)letter);
    }
    if (depth != 0)
        return FAIL(error, PPN_INVALID,
                    "the brackets do not match (inside [] or {}, quote what holds a comma)");
    return PPN_OK;
}

static ppn_status compile(Expression *expression, const char *plain, const Scope *scope,
                          ppn_error *error) {
    muParserHandle_t parser = expression->parser = mupCreate(muBASETYPE_FLOAT);
    if (!parser) return FAIL(error, PPN_OUT_OF_MEMORY, "out of memory");
    define_reserved(parser);
    TRY(bind_names(parser, plain, scope, error));
    mupSetExpr(parser, plain);
    mupEval(parser); // parses it
    return mupError(parser) ? FAIL(error, PPN_INVALID, "%s", mupGetErrorMsg(parser)) : PPN_OK;
}

ppn_status expression_compile(Expression *expression, const char *text, const Scope *scope,
                              ppn_error *error) {
    *expression = (Expression){0};
    if (number_parse(&expression->constant, text)) return PPN_OK;
    ppn_error cause;
    char plain[MAX_LENGTH + 1] = "";
    ppn_status status = normalise(plain, text, &cause);
    if (status == PPN_OK) status = compile(expression, plain, scope, &cause);
    if (status == PPN_OK) return PPN_OK;
    expression_free(expression);
    return FAIL(error, status, "cannot read '%.100s' as a number: %s", text, cause.message);
}

ppn_status expression_compile_list(Expression *expression, const char *text, const Scope *scope,
                                   ppn_error *error) {
    *expression = (Expression){0};
    const size_t size = strlen(text) + 1;
    SCOPED(pointer_free) char *plain = scoped_zeros(size, 1);
    if (!plain) return FAIL(error, PPN_OUT_OF_MEMORY, "out of memory");
    for (size_t i = 0; i < size; i++) plain[i] = (char)tolower((unsigned char)text[i]);
    const ppn_status status = compile(expression, plain, scope, error);
    if (status != PPN_OK) expression_free(expression);
    return status;
}

const double *expression_values(const Expression *list) {
    return mupEvalMulti(list->parser, &(int){0});
}

double expression_value(const Expression *expression) {
    return expression->parser ? mupEval(expression->parser) : expression->constant;
}

void expression_free(Expression *expression) {
    if (expression->parser) mupRelease(expression->parser);
    expression->parser = NULL;
}

ppn_status expression_evaluate(double *value, const char *text, const Scope *scope,
                               ppn_error *error) {
    // A lone name is the usual case, and making a parser costs far more than finding it.
    const Variable *variable = expression_find_variable(scope, text);
    SCOPED(expression_free) Expression expression = {.constant = variable ? variable->value : 0};
    if (!variable) TRY(expression_compile(&expression, text, scope, error));
    *value = expression_value(&expression);
    return PPN_OK;
}
