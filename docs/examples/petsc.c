// A linear solver that hands the system to PETSc, so that any of its preconditioners can race.
//
//   cc -shared -fPIC -O2 $(pkg-config --cflags ppn) petsc.c -o petsc.so $(pkg-config --cflags
//   --libs petsc mpi) ppn compare bar --plugin petsc.so --solver ppn --solver
//   ppn:linear=petsc,pc=hypre
//
// The key `pc` is a prefix of PETSc's options. `a` and `b` are left to you:
//
//   export PETSC_OPTIONS='-a_pc_type asm -a_sub_pc_type icc'
//   ppn run bar --plugin petsc.so --solver
//   ppn:linear=petsc,pc=a
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <petscksp.h>
#include <ppn.h>

// The quickest settings that we found. `gamg` and `nodal` use the rigid modes.
static const char DEFAULTS[] =
    "-prefix_push gamg_ -pc_type gamg -pc_gamg_agg_nsmooths 0 -pc_gamg_coarse_eq_limit 1000 "
    "-prefix_pop -hypre_pc_type hypre -prefix_push hypre_pc_hypre_boomeramg_ "
    "-coarsen_type HMIS -interp_type ext+i -P_max 4 "
    "-prefix_pop -nodal_pc_type hypre -prefix_push nodal_pc_hypre_boomeramg_ "
    "-coarsen_type HMIS -interp_type ext+i -P_max 4 -strong_threshold 0.8 -no_CF "
    "-nodal_coarsen 4 -vec_interp_variant 2 -vec_interp_qmax 4 "
    "-prefix_pop -icc_pc_type icc -pbjacobi_pc_type pbjacobi";

static const ppn_key keys[] = {
    {"pc", "the prefix of PETSc's options, which choose its preconditioner", PPN_KEY_CHOICE,
     .choices = {"gamg", "hypre", "nodal", "icc", "pbjacobi", "a", "b"}},
    {"rtol", "the relative residual at which CG stops", PPN_KEY_NUMBER, .default_value = 1e-4,
     .min = 0, .max = 1, .open_min = true, .open_max = true},
};

// Kept while the pattern stays, so that PETSc can keep what depends on that alone.
typedef struct Solver {
    KSP ksp;
    Mat matrix;
    int32_t *pattern; // the blocks' columns
    size_t blocks;
} Solver;

static PetscErrorCode start_petsc(void) {
    if (PetscInitializeCalled) return 0;
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);               // one process needs no daemon
    PetscCall(PetscOptionsInsertString(NULL, "-no_signal_handler")); // Ctrl-C stays ppn's
    PetscCall(PetscOptionsInsertString(NULL, DEFAULTS));
    return PetscInitializeNoArguments(); // which reads PETSC_OPTIONS over those
}

static void release(void *state) {
    Solver *solver = state;
    if (solver->ksp) KSPDestroy(&solver->ksp);
    if (solver->matrix) MatDestroy(&solver->matrix);
    free(solver->pattern);
    *solver = (Solver){0};
}

static PetscErrorCode wrap(Vec *vector, const ppn_linear_system *system, const double *values) {
    return VecCreateSeqWithArray(PETSC_COMM_SELF, 3, 3 * system->node_count, values, vector);
}

static PetscErrorCode create_matrix(Mat *matrix, const ppn_linear_system *system) {
    const PetscInt n = 3 * system->node_count;
    PetscInt *lengths;
    PetscCall(PetscMalloc1(n, &lengths));
    for (PetscInt i = 0; i < n; i++)
        lengths[i] = 3 * (PetscInt)(system->row_starts[i / 3 + 1] - system->row_starts[i / 3]);
    PetscCall(MatCreate(PETSC_COMM_SELF, matrix));
    PetscCall(MatSetSizes(*matrix, n, n, n, n));
    PetscCall(MatSetBlockSize(*matrix, 3));
    PetscCall(MatSetType(*matrix, MATSEQAIJ));
    PetscCall(MatSeqAIJSetPreallocation(*matrix, 0, lengths));
    for (PetscInt node = 0; node < system->node_count; node++)
        for (int64_t k = system->row_starts[node]; k < system->row_starts[node + 1]; k++)
            PetscCall(MatSetValuesBlocked(*matrix, 1, &node, 1, &(PetscInt){system->columns[k]},
                                          system->blocks + 9 * k, INSERT_VALUES));
    PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
    return PetscFree(lengths);
}

static PetscErrorCode copy_values(Mat matrix, const ppn_linear_system *system) {
    double *values;
    PetscCall(MatSeqAIJGetArrayWrite(matrix, &values));
    double *next = values;
    for (int32_t row = 0; row < 3 * system->node_count; row++)
        for (int64_t k = system->row_starts[row / 3]; k < system->row_starts[row / 3 + 1]; k++)
            next =
                (double *)memcpy(next, system->blocks + 9 * k + 3 * (row % 3), sizeof(double[3])) +
                3;
    return MatSeqAIJRestoreArrayWrite(matrix, &values);
}

static PetscErrorCode set_rigid_modes(Mat matrix, const ppn_linear_system *system) {
    Vec positions;
    MatNullSpace modes;
    PetscCall(wrap(&positions, system, system->x));
    PetscCall(MatNullSpaceCreateRigidBody(positions, &modes));
    PetscCall(MatSetNearNullSpace(matrix, modes));
    PetscCall(MatNullSpaceDestroy(&modes));
    return VecDestroy(&positions);
}

static PetscErrorCode create_ksp(KSP *ksp, Mat matrix, ppn_linear_system *system) {
    char prefix[16];
    snprintf(prefix, sizeof prefix, "%s_", keys[0].choices[(int)system->value(system, "pc")]);
    PetscCall(KSPCreate(PETSC_COMM_SELF, ksp));
    PetscCall(KSPSetOperators(*ksp, matrix, matrix));
    PetscCall(KSPSetType(*ksp, KSPCG));
    PetscCall(KSPSetNormType(*ksp, KSP_NORM_UNPRECONDITIONED)); // the stopping rule of `pcg`
    PetscCall(KSPSetTolerances(*ksp, system->value(system, "rtol"), 0, PETSC_MAX_REAL, 10000));
    PetscCall(KSPSetOptionsPrefix(*ksp, prefix));
    return KSPSetFromOptions(*ksp);
}

static PetscErrorCode update(Solver *solver, ppn_linear_system *system) {
    const size_t blocks = (size_t)system->row_starts[system->node_count];
    const size_t bytes = blocks * sizeof *solver->pattern;
    if (blocks == solver->blocks && memcmp(solver->pattern, system->columns, bytes) == 0)
        return copy_values(solver->matrix, system);
    release(solver);
    solver->pattern = malloc(bytes);
    if (!solver->pattern) return PETSC_ERR_MEM;
    memcpy(solver->pattern, system->columns, bytes);
    solver->blocks = blocks;
    PetscCall(create_matrix(&solver->matrix, system));
    PetscCall(set_rigid_modes(solver->matrix, system));
    return create_ksp(&solver->ksp, solver->matrix, system);
}

static PetscErrorCode run(Solver *solver, ppn_linear_system *system) {
    PetscCall(start_petsc());
    if (!system->same_matrix) PetscCall(update(solver, system));
    Vec gradient, step;
    PetscCall(wrap(&gradient, system, system->gradient));
    PetscCall(wrap(&step, system, system->step));
    PetscCall(KSPSolve(solver->ksp, gradient, step));
    PetscCall(VecScale(step, -1));

    KSPConvergedReason reason;
    PetscInt iterations;
    PetscCall(KSPGetConvergedReason(solver->ksp, &reason));
    PetscCall(KSPGetIterationNumber(solver->ksp, &iterations));
    system->iterations = iterations;
    // An iterate that is cut off at the limit still descends.
    if (reason < 0 && reason != KSP_DIVERGED_ITS) {
        system->outcome = PPN_NOT_DEFINITE;
        solver->blocks = 0; // what was built from an indefinite matrix is not kept
    }
    PetscCall(VecDestroy(&gradient));
    return VecDestroy(&step);
}

static ppn_status solve(void *state, ppn_linear_system *system) {
    const ppn_status status = system->same_matrix ? PPN_OK : system->load_rows(system);
    if (status != PPN_OK || run(state, system) == 0) return status;
    snprintf(system->error->message, sizeof system->error->message,
             "PETSc failed; see its message");
    return PPN_FAILED;
}

static const ppn_linear_solver solver = {
    .version = PPN_PART_VERSION,
    .name = "petsc",
    .summary = "PETSc's conjugate gradients, with any of its preconditioners",
    .state_size = sizeof(Solver),
    .keys = keys,
    .key_count = sizeof keys / sizeof *keys,
    .solve = solve,
    .release = release,
};

const ppn_parts ppn_plugin_parts = {.version = PPN_PART_VERSION, .linear_solvers = {&solver}};
