#include "solvers/minimizer/minimizer.h"

#include "solvers/linear/linear.h"

static ppn_status start_parts(Minimizer *minimizer, const Solver *solver) {
    for (PartKind kind = 0; kind < PART_KINDS; kind++) {
        minimizer->parts[kind] = solver->parts[kind];
        if (minimizer->parts[kind].part.table)
            TRY(instance_start(&minimizer->parts[kind], &minimizer->options, &minimizer->cause));
    }
    if (minimizer_is_newton(minimizer) && minimizer->options.linear_solver == &linear_llt)
        return PPN_OK;
    minimizer->validator.part = part_of(PART_LINEAR_SOLVER, &linear_llt);
    return instance_start(&minimizer->validator, &minimizer->options, &minimizer->cause);
}

ppn_solver_options options_for_machine(ppn_solver_options options) {
    options.simd = simd_resolve(options.simd);
    if (options.threads == 0) options.threads = omp_get_max_threads();
    return options;
}

ppn_status minimizer_init(Minimizer *minimizer, const Problem *problem, const Solver *solver) {
    *minimizer = (Minimizer){.options = options_for_machine(solver->options), .solver = *solver};
    TRY(start_parts(minimizer, solver));
    TRY(ARRAY_RESIZE(&minimizer->step, problem->node_count));
    TRY(ARRAY_RESIZE(&minimizer->trial, problem->node_count));
    NodeArray *const others[] = {&minimizer->start, &minimizer->spare, &minimizer->objective.point};
    for (size_t i = 0; i < COUNT_OF(others) && !minimizer_is_newton(minimizer); i++)
        TRY(ARRAY_RESIZE(others[i], problem->node_count));
    TRY(system_init(&minimizer->system, problem, minimizer->options.threads,
                    minimizer->options.simd));
    minimizer->system.watch = &minimizer->watch;
    return ARRAY_RESIZE(&minimizer->system.diagonal, minimizer->start.count);
}

void minimizer_free(Minimizer *minimizer) {
    for (PartKind kind = 0; kind < PART_KINDS; kind++) instance_free(&minimizer->parts[kind]);
    instance_free(&minimizer->validator);
    system_free(&minimizer->system);
    linear_system_free(&minimizer->linear);
    two_level_free(&minimizer->validation.levels);
    free(minimizer->validation.compliances.items);
    free(minimizer->validation.probe.items);
    trouble_free(&minimizer->trouble);
    excerpt_free(&minimizer->excerpt);
    Objective *const objective = &minimizer->objective;
    system_free(&objective->kept.system);
    linear_system_free(&objective->kept.linear);
    nodal_free(&objective->nodal);
    colouring_free(&objective->colouring);
    free(objective->point.items);
    free(minimizer->start.items);
    free(minimizer->spare.items);
    free(minimizer->step.items);
    free(minimizer->trial.items);
    free(minimizer->residuals.items);
    free(minimizer->scores.items);
}

ppn_status minimizer_explain(ppn_status status, const Minimizer *minimizer, ppn_error *error) {
    if (status == PPN_OK) return status;
    if (status == PPN_OUT_OF_MEMORY) return solver_out_of_memory(error);
    return FAIL(error, status, "%s", minimizer->cause.message);
}
