#include "solvers/newton/strategies/strategies.h"

#include <string.h>

#include "solvers/base/array.h"

const ppn_strategy strategy_newton = {
    .version = PPN_STRATEGY_VERSION,
    .name = "newton",
    .summary = "Plain Newton: never projects, and stops at the first indefinite matrix",
};

static const ppn_strategy *const BUILT_IN[] = {
    &strategy_pn, &strategy_pdn, &strategy_ppn, &strategy_newton, &strategy_shift,
};

const ppn_strategy *ppn_strategy_at(int32_t index) {
    return (size_t)index < COUNT_OF(BUILT_IN) ? BUILT_IN[index] : NULL;
}

const ppn_strategy *ppn_strategy_find(const char *name) {
    const ppn_strategy *strategy;
    for (int32_t i = 0; (strategy = ppn_strategy_at(i)); i++)
        if (strcmp(strategy->name, name) == 0) break;
    return strategy;
}
