#include "solvers/linear/linear_system.h"

#include <string.h>

#include "solvers/base/error.h"

void linear_system_free(LinearSystem *system) {
    free(system->inverses.items);
    cg_free(&system->cg);
    cg_vectors_free(&system->product);
    block_rows_free(&system->rows);
}

static double value(ppn_linear_system *self, const char *key) {
    return instance_value(linear_system_of(self)->called, key);
}

static void multiply(ppn_linear_system *self, double *product, const double *v) {
    LinearSystem *const system = linear_system_of(self);
    if (cg_multiply((Vec3 *)product, &system->product, system->problem.matrix, (const Vec3 *)v,
                    self->options->simd) == PPN_OK)
        return;
    system->out_of_memory = true;
    memset(product, 0, sizeof(Vec3) * (size_t)self->node_count);
}

static void apply_inverses(Vec3 *z, const LinearSystem *system, const Vec3 *r) {
#pragma omp parallel for schedule(static) num_threads(cg_team_size(system->problem.matrix))
    for (int32_t i = 0; i < system->problem.matrix->node_count; i++)
        z[i] = mat3_apply(system->inverses.items[i], r[i]);
}

static void precondition(ppn_linear_system *self, double *z, const double *r) {
    LinearSystem *const system = linear_system_of(self);
    Instance *const caller = system->called, *const callee = system->preconditioner;
    if (!callee || callee == caller) {
        instance_blame(
            caller, "called precondition, which is for a linear solver that is `preconditioned`");
        memmove(z, r, sizeof(Vec3) * (size_t)self->node_count);
    } else if (self->inverse_blocks) {
        apply_inverses((Vec3 *)z, system, (const Vec3 *)r);
    } else {
        system->called = callee;
        ((const ppn_preconditioner *)callee->part.table)->apply(callee->state, self, z, r);
        system->called = caller;
    }
}

static ppn_status load_rows(ppn_linear_system *self) {
    LinearSystem *const system = linear_system_of(self);
    if (self->blocks) return PPN_OK;
    TRY(block_rows_copy(&system->rows, system->problem.matrix));
    self->row_starts = system->rows.starts.items;
    self->columns = system->rows.columns.items;
    self->blocks = (const double *)system->rows.blocks.items;
    return PPN_OK;
}

static ppn_status call(LinearSystem *system, Instance *part,
                       ppn_status (*operation)(void *, ppn_linear_system *)) {
    system->called = part;
    const ppn_status status = operation(part->state, &system->view);
    return instance_conclude(part, system->out_of_memory ? PPN_OUT_OF_MEMORY : status);
}

static ppn_status update_preconditioner(LinearSystem *system) {
    const ppn_preconditioner *const table = system->preconditioner->part.table;
    if (!table->apply) {
        TRY(ARRAY_RESIZE(&system->inverses, system->problem.matrix->node_count));
        system->view.inverse_blocks = (double *)system->inverses.items;
    }
    return table->update && !system->problem.same_matrix
               ? call(system, system->preconditioner, table->update)
               : PPN_OK;
}

void linear_show(LinearSystem *system, LinearProblem problem, Instance *reader) {
    system->problem = problem;
    system->called = reader;
    system->preconditioner = NULL;
    system->out_of_memory = false;
    system->view = (ppn_linear_system){
        .options = reader->options,
        .value = value,
        .node_count = problem.matrix->node_count,
        .failed_solves = problem.failed_solves,
        .gradient = (const double *)problem.gradient,
        .diagonal = (const double *)problem.matrix->blocks.items,
        .multiply = multiply,
        .precondition = precondition,
        .load_rows = load_rows,
        .error = reader->error,
        .same_matrix = problem.same_matrix,
        .x = (const double *)problem.x,
    };
}

ppn_status linear_solve(Vec3 *step, LinearSystem *system, LinearProblem problem, Instance *solver,
                        Instance *preconditioner) {
    linear_show(system, problem, solver);
    system->preconditioner = preconditioner;
    system->view.step = (double *)step;
    if (preconditioner) TRY(update_preconditioner(system));
    const bool skipped = system->view.outcome != PPN_SOLVED;
    const ppn_status status =
        skipped ? PPN_OK
                : call(system, solver, ((const ppn_linear_solver *)solver->part.table)->solve);
    system->solver_was_skipped = skipped;
    system->last_iterations = system->view.iterations;
    if (preconditioner) TRY(instance_conclude(preconditioner, PPN_OK));
    return status;
}
