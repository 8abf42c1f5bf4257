#include "solvers/newton/workspace.h"

static ppn_status start_parts(Newton *newton, const Solver *solver) {
    for (PartKind kind = 0; kind < PART_KINDS; kind++) {
        newton->parts[kind] = solver->parts[kind];
        if (newton->parts[kind].part.table)
            TRY(instance_start(&newton->parts[kind], &newton->options, &newton->cause));
    }
    const Part validator = builtin_validator();
    if (validator.table == newton->parts[PART_LINEAR_SOLVER].part.table) return PPN_OK;
    newton->validator.part = validator;
    for (int32_t i = 0; i < validator.key_count; i++)
        newton->validator.values[i] = validator.keys[i].default_value;
    return instance_start(&newton->validator, &newton->options, &newton->cause);
}

ppn_solver_options options_for_machine(ppn_solver_options options) {
    options.simd = simd_resolve(options.simd);
    if (options.threads == 0) options.threads = omp_get_max_threads();
    return options;
}

ppn_status newton_init(Newton *newton, const Problem *problem, const Solver *solver) {
    *newton = (Newton){.options = options_for_machine(solver->options)};
    const ppn_key *const predict = &loop_keys[LOOP_KEY_PREDICT];
    newton->predict =
        solver_key(solver, predict->name) == predict && options_get(&solver->options, predict) != 0;
    TRY(start_parts(newton, solver));
    TRY(ARRAY_RESIZE(&newton->step, problem->node_count));
    TRY(ARRAY_RESIZE(&newton->trial, problem->node_count));
    TRY(system_init(&newton->system, problem, newton->options.threads, newton->options.simd));
    newton->system.matrix.rest = problem->rest;
    newton->system.watch = &newton->watch;
    return PPN_OK;
}

void newton_free(Newton *newton) {
    for (PartKind kind = 0; kind < PART_KINDS; kind++) instance_free(&newton->parts[kind]);
    instance_free(&newton->validator);
    system_free(&newton->system);
    linear_system_free(&newton->linear);
    two_level_free(&newton->validation.levels);
    free(newton->validation.compliances.items);
    free(newton->validation.probe.items);
    free(newton->step.items);
    free(newton->trial.items);
    free(newton->residuals.items);
    free(newton->scores.items);
}

ppn_status newton_explain(ppn_status status, const Newton *newton, ppn_error *error) {
    if (status == PPN_OK) return status;
    if (status == PPN_OUT_OF_MEMORY) return solver_out_of_memory(error);
    return FAIL(error, status, "%s", newton->cause.message);
}
