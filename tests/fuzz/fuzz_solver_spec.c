// An accepted spec has valid options, and a canonical text that reads back as itself.
#include <string.h>

#include "harness/spec/solver_spec.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    SolverSpec spec, again;
    ppn_error error = {{0}};
    if (accepted(solver_spec_parse(&spec, text, &error), &error)) {
        REQUIRE(ppn_solver_options_check(&spec.options, NULL) == PPN_OK);
        REQUIRE(solver_spec_parse(&again, spec.text, &error) == PPN_OK);
        REQUIRE(strcmp(again.text, spec.text) == 0);
        REQUIRE(again.options.alpha == spec.options.alpha &&
                again.options.beta == spec.options.beta);
    }
    free(text);
    return 0;
}
