// libppn: Newton solvers that project element Hessians, their rivals, and a simulator on them.
//
// The library never prints, exits, touches a file or keeps global state. Units are SI, matrices are
// row-major, and points are three doubles each. Start every options struct from its `_default`
// function, or from zero if it has none: later versions add members.
#ifndef PPN_H
#define PPN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PPN_API __attribute__((visibility("default")))

// ---- Versions -----------------------------------------------------------------------------------

#define PPN_VERSION_MAJOR 2
#define PPN_VERSION_MINOR 0
#define PPN_VERSION_PATCH 0
#define PPN_VERSION (10000 * PPN_VERSION_MAJOR + 100 * PPN_VERSION_MINOR + PPN_VERSION_PATCH)

// The PPN_VERSION of the library that the program is running with.
PPN_API int32_t ppn_version(void);

// ---- Errors, and reasons to stop ----------------------------------------------------------------

typedef enum ppn_status {
    PPN_OK,
    PPN_INVALID, // the input is wrong
    PPN_OUT_OF_MEMORY,
    PPN_FAILED, // a library or the system failed
} ppn_status;

// Filled with the cause whenever a function returns another status than PPN_OK. May be NULL.
typedef struct ppn_error {
    char message[1024];
} ppn_error;

// Why a minimisation ended. None of these is an error.
typedef enum ppn_stop {
    PPN_CONVERGED,
    PPN_MAX_ITERATIONS,
    PPN_LINE_SEARCH_FAILED, // it found no length that it would accept
    PPN_STALLED,            // round-off hides any further progress
    PPN_INDEFINITE,         // a solve failed and the strategy had nothing left to try
    PPN_NOT_FINITE,         // the energy or its gradient is NaN or infinite
    PPN_INTERSECTION,       // no step length or contact stiffness keeps the surfaces apart
    PPN_CANCELLED,          // the observer asked to stop
} ppn_stop;

PPN_API const char *ppn_stop_name(ppn_stop stop);        // one word, as in "max_iterations"
PPN_API const char *ppn_stop_description(ppn_stop stop); // a clause for a message

// ---- The two models -----------------------------------------------------------------------------

// What decides all that a world or a problem leaves open.
typedef enum ppn_model {
    PPN_MODEL_ACCURATE, // whatever makes the answer right
    PPN_MODEL_PAPER,    // the paper's choices, which are the field's usual setting for benchmarks
} ppn_model;

// ---- Solver options -----------------------------------------------------------------------------

typedef enum ppn_linear { PPN_LINEAR_PCG, PPN_LINEAR_LLT } ppn_linear;
typedef enum ppn_filter { PPN_FILTER_CLAMP, PPN_FILTER_MIRROR, PPN_FILTER_TRUST_REGION } ppn_filter;
typedef enum ppn_eigen { PPN_EIGEN_BATCHED, PPN_EIGEN_LAPACK, PPN_EIGEN_ANALYTIC } ppn_eigen;
typedef enum ppn_rank { PPN_RANK_RESIDUAL, PPN_RANK_RANDOM, PPN_RANK_CURVATURE } ppn_rank;
typedef enum ppn_simd { PPN_SIMD_BEST, PPN_SIMD_BASELINE, PPN_SIMD_AVX2, PPN_SIMD_AVX512 } ppn_simd;

// The parts of a solver. A later section describes each.
typedef struct ppn_method ppn_method;
typedef struct ppn_strategy ppn_strategy;
typedef struct ppn_linear_solver ppn_linear_solver;
typedef struct ppn_preconditioner ppn_preconditioner;
typedef struct ppn_line_search ppn_line_search;

#define PPN_MAX_SETTINGS 32

// The value of a key that one of the parts declares (ppn_key), as in {"factor", 100}.
typedef struct ppn_setting {
    const char *key; // NULL for a free place
    double value;
} ppn_setting;

// The parts must outlive the minimisation or simulation that uses them.
typedef struct ppn_solver_options {
    const ppn_strategy *strategy;
    ppn_linear linear;
    ppn_filter filter;
    ppn_eigen eigen;
    bool validate;       // confirm convergence with a fully projected solve
    bool warm_start;     // a retry of PCG starts from the failed solve's last iterate
    double cg_tolerance; // on |r| / |r0|
    double alpha;        // ppn: tightens δ, in (0, 1)
    double beta;         // ppn: relaxes δ, in [1, ∞]
    bool carry;          // ppn: project with a finite δ before an iteration's first solve
    ppn_rank rank;       // ppn: what decides which elements go first
    int32_t countdown;   // pdn: fully projected solves after a failure
    int32_t threads;     // 0: OpenMP's default. Results do not depend on it.
    ppn_simd simd;
    const ppn_linear_solver *linear_solver;   // NULL: the built-in one that `linear` names
    const ppn_preconditioner *preconditioner; // NULL: block-jacobi; for "fast", two-level
    const ppn_line_search *line_search;       // NULL: armijo; for "fast", parabola
    ppn_setting settings[PPN_MAX_SETTINGS];   // a later one wins, also over the members above
    // NULL: Newton's, with `strategy`. Any other ignores the strategy, `filter`, `eigen` and
    // `validate`. "lbfgs" ignores `linear` too: it factorises unless `linear_solver` is set.
    const ppn_method *method;
} ppn_solver_options;

// PPN as the paper runs it.
PPN_API ppn_solver_options ppn_solver_options_default(void);
PPN_API ppn_status ppn_solver_options_check(const ppn_solver_options *options, ppn_error *error);

PPN_API bool ppn_simd_supported(ppn_simd simd);
PPN_API const char *ppn_simd_name(ppn_simd simd); // PPN_SIMD_BEST gives the path it stands for

// ---- What all parts share -----------------------------------------------------------------------
//
// A part is a table of operations. Each operation gets the part's state, `state_size` bytes that
// start as zero, and a view of the solver. Everything is reached through that view, so a plugin
// does not link against the library. Use a view only from the thread that called you.

#define PPN_PART_VERSION 5 // the first member of every table; no other version is accepted
#define PPN_STRATEGY_VERSION PPN_PART_VERSION

#define PPN_MAX_KEYS 16 // of one part
#define PPN_MAX_CHOICES 8

typedef enum ppn_key_type {
    PPN_KEY_NUMBER,
    PPN_KEY_INTEGER,
    PPN_KEY_FLAG,   // 0 or 1; written false or true
    PPN_KEY_CHOICE, // an index into `choices`; written as that word
} ppn_key_type;

// An option of a part, which reads it with its view's `value`. Asking for a key that the part does
// not declare ends the run with an error.
typedef struct ppn_key {
    const char *name;
    const char *help; // one line
    ppn_key_type type;
    bool open_min, open_max; // that end itself is not allowed
    double min, max;         // of a number or an integer; may be infinite
    double default_value;
    const char *choices[PPN_MAX_CHOICES];
} ppn_key;

// For a part whose state carries something from one time step to the next that changes its results.
// ppn_sim_save and ppn_sim_restore call these. Without them the state stays as it is.
typedef struct ppn_memory {
    // Returns the number of bytes that it needs, and writes them only if they fit.
    size_t (*save)(const void *state, void *buffer, size_t capacity);
    // Gets what `save` of a part with the same name wrote, perhaps in another process.
    ppn_status (*restore)(void *state, const void *saved, size_t size);
} ppn_memory;

// ---- Strategies ---------------------------------------------------------------------------------

// What a strategy sees of one Newton iteration, and what it can do to the matrix.
typedef struct ppn_iteration ppn_iteration;
struct ppn_iteration {
    const ppn_solver_options *options;
    int32_t index;         // applied steps so far in this minimisation
    int32_t failed_solves; // so far in this iteration
    int64_t element_count;
    int64_t projected_count; // so far in this iteration
    double residual;         // |g|∞
    double delta;            // the strategy may set this; it is only recorded

    // One score an element, valid until the next solve.
    const double *(*residuals)(ppn_iteration *self);          // |Se g|∞
    const double *(*shuffled_residuals)(ppn_iteration *self); // the same values in random order
    // −dᵀ He d for the direction d on which the last solve failed, and 0 for projected elements.
    // NULL if that solve gave no direction, as Cholesky never does.
    const double *(*negative_curvatures)(ppn_iteration *self);
    double failed_curvature; // dᵀ H d, set by that call

    // Each returns how many elements it newly selected.
    int64_t (*project_above)(ppn_iteration *self, const double *scores, double threshold);
    int64_t (*project_all)(ppn_iteration *self);
    // Makes the matrix H + multiple · M / dt², with M the mass matrix (ppn_minimize: H + multiple).
    void (*shift)(ppn_iteration *self, double multiple);

    double (*value)(ppn_iteration *self, const char *key);
};

// A strategy answers "what do I project now?". Its state is zeroed again at the start of each time
// step. Any callback may be NULL.
struct ppn_strategy {
    uint32_t version; // PPN_PART_VERSION
    const char *name;
    const char *summary;
    size_t state_size;
    void (*before_solve)(void *state, ppn_iteration *iteration); // an iteration's first solve
    // If this leaves the matrix as it was, the minimisation ends with PPN_INDEFINITE.
    void (*after_failure)(void *state, ppn_iteration *iteration);
    void (*after_success)(void *state, ppn_iteration *iteration);
    const ppn_key *keys;
    int32_t key_count;
};

PPN_API const ppn_strategy *ppn_strategy_at(int32_t index);      // NULL past the last built-in one
PPN_API const ppn_strategy *ppn_strategy_find(const char *name); // NULL if there is none

// ---- Linear solvers and preconditioners ---------------------------------------------------------

typedef enum ppn_solve_outcome {
    PPN_SOLVED,
    PPN_NOT_DEFINITE,       // H is not positive definite, so the strategy should project more
    PPN_NEGATIVE_CURVATURE, // the same, and `step` holds a direction d with dᵀ H d ≤ 0
} ppn_solve_outcome;

// H step = −gradient, with H symmetric and made of 3 × 3 blocks. Vectors hold 3 · node_count
// values.
typedef struct ppn_linear_system ppn_linear_system;
struct ppn_linear_system {
    const ppn_solver_options *options; // `threads` is the number that you may use
    double (*value)(ppn_linear_system *self, const char *key);
    int32_t node_count;
    int32_t failed_solves; // so far in this Newton iteration
    const double *gradient;
    const double *diagonal; // H's block of each node

    void (*multiply)(ppn_linear_system *self, double *product, const double *v); // H v
    // z = M⁻¹ r by the chosen preconditioner, for a linear solver that is `preconditioned`.
    void (*precondition)(ppn_linear_system *self, double *z, const double *r);

    // Copies all of H into the three members below, for this solve. Node i's row is the blocks
    // from row_starts[i] up to row_starts[i + 1], by ascending column. Contact changes the pattern.
    ppn_status (*load_rows)(ppn_linear_system *self);
    const int64_t *row_starts;
    const int32_t *columns;
    const double *blocks;

    // The results. A step that does not descend counts as PPN_NOT_DEFINITE.
    double *step;              // arrives with any values
    ppn_solve_outcome outcome; // arrives as PPN_SOLVED
    int64_t iterations;        // arrives as 0, and is added to `cg_iterations`
    double *inverse_blocks;    // see ppn_preconditioner
    ppn_error *error;          // for the cause of any other status than PPN_OK

    // H is that of the last solve, which succeeded. The preconditioner is then not updated.
    bool same_matrix;
    // The unknowns at which H was found. For solids and cloth they are the nodes' positions.
    const double *x;
};

// Its state lasts as long as the minimisation or simulation.
struct ppn_linear_solver {
    uint32_t version; // PPN_PART_VERSION
    const char *name;
    const char *summary;
    size_t state_size;
    const ppn_key *keys;
    int32_t key_count;
    bool preconditioned; // the preconditioner is then updated before each solve
    // An indefinite matrix is an outcome, and no error.
    ppn_status (*solve)(void *state, ppn_linear_system *system);
    void (*release)(void *state); // frees what the state points to; may be NULL
    ppn_memory memory;
};

// A symmetric, positive definite M that resembles H. Its state lasts as a linear solver's does.
struct ppn_preconditioner {
    uint32_t version; // PPN_PART_VERSION
    const char *name;
    const char *summary;
    size_t state_size;
    const ppn_key *keys;
    int32_t key_count;
    // Before each solve; may be NULL. If it sets the outcome, the solve has failed at once.
    ppn_status (*update)(void *state, ppn_linear_system *system);
    // z = M⁻¹ r. If M⁻¹ is one symmetric block a node, leave this NULL and have `update` write
    // those into system->inverse_blocks: PCG then applies them without a pass of their own.
    void (*apply)(void *state, ppn_linear_system *system, double *z, const double *r);
    void (*release)(void *state); // may be NULL
    ppn_memory memory;
};

// The built-in ones, or NULL.
PPN_API const ppn_linear_solver *ppn_linear_solver_find(const char *name);
PPN_API const ppn_preconditioner *ppn_preconditioner_find(const char *name);

// ---- Line searches ------------------------------------------------------------------------------

// The energy along the line x + length · step.
typedef struct ppn_line ppn_line;
struct ppn_line {
    const ppn_solver_options *options;
    double (*value)(ppn_line *self, const char *key);
    int32_t node_count;
    const double *x;
    const double *step;
    double energy;     // at x
    double slope;      // gradient · step at x, which is negative
    double max_length; // ∞, or what continuous collision detection allows

    // Sets the two members below. The length is cut to `max_length`, and then halved until no
    // surfaces intersect. False if that fails, if the length is not a positive number, or after
    // 1,000 trials: the search must then give up.
    bool (*try_length)(ppn_line *self, double length);
    double trial_length;
    // May be infinite or NaN. Where round-off hides its change, it is found from the slopes.
    double trial_energy;
    double (*trial_slope)(ppn_line *self); // gradient · step there, for a gradient's cost
};

// Its state lasts as a linear solver's does.
struct ppn_line_search {
    uint32_t version; // PPN_PART_VERSION
    const char *name;
    const char *summary;
    size_t state_size;
    const ppn_key *keys;
    int32_t key_count;
    bool (*search)(void *state, ppn_line *line); // true to take the last trial
    void (*release)(void *state);                // may be NULL
    ppn_memory memory;
};

PPN_API const ppn_line_search *ppn_line_search_find(const char *name); // a built-in one, or NULL

// ---- Methods ------------------------------------------------------------------------------------

// What is to be done with a method's step.
typedef enum ppn_move {
    PPN_MOVE_SEARCH, // the line search finds its length. One that does not descend is refused.
    PPN_MOVE_DIRECT, // go as far along it as the collision bound allows, whatever the energy there
    PPN_MOVE_TRIAL,  // take the last trial of its `line`
    PPN_MOVE_STAY,
} ppn_move;

// The energy about x, for one iteration of a method. Each function does its work when it is called,
// and the run is charged for just that. Vectors hold 3 · node_count values.
typedef struct ppn_objective ppn_objective;
struct ppn_objective {
    const ppn_solver_options *options; // `threads` is the number that you may use
    double (*value)(ppn_objective *self, const char *key);
    ppn_error *error; // for the cause of any other status than PPN_OK
    int32_t node_count;
    const double *x;
    const double *masses; // a 3 × 3 block of M / dt² a node. NULL in ppn_minimize.
    double tolerance;     // x is near enough once no entry of Newton's step from it is this large

    // Steps since the energy last changed, as it does with each substep and with friction's normal
    // forces. At 0, forget all earlier iterates.
    int32_t index;
    // What became of the last step.
    double taken; // the multiple of it by which x moved; 0 if it was refused
    bool blocked; // collisions shortened it
    bool denied;  // it came with `done`, and the validation disagreed

    // At x. A second call is free.
    double (*energy)(ppn_objective *self);
    const double *(*gradient)(ppn_objective *self);
    // H's block of each node. Finds the gradient on its way, so call this first.
    const double *(*diagonal)(ppn_objective *self);
    // vᵀ H v, without a matrix. If `clamped`, no element adds less than 0.
    double (*curvature)(ppn_objective *self, const double *v, bool clamped);

    // Sets `matrix` to H + shift · masses. Elements with |Se g|∞ > threshold are clamped: none for
    // INFINITY, and all below 0. Further calls in this iteration update it in place if they can.
    ppn_status (*assemble)(ppn_objective *self, double threshold, double shift);
    // For its `diagonal`, `multiply` and `load_rows`. It lasts while x moves, and is NULL again at
    // the next substep.
    ppn_linear_system *matrix;
    // matrix · step = −gradient, by the linear solver of a method that `solves`, for any right-hand
    // side. A factor or a preconditioner is kept until the next `assemble`.
    ppn_status (*solve)(ppn_objective *self, bool *solved, double *step, const double *gradient);

    // The gradient and the own block of each of these nodes, with all nodes at `point`. Collisions,
    // and elements of more than four nodes, answer from their expansion to second order about x.
    ppn_status (*node_blocks)(ppn_objective *self, double *gradients, double *blocks,
                              const int32_t *nodes, int32_t count);
    double *point; // yours to write; arrives with any values
    // Sets the three members below, for this iteration. Colour c has the nodes from
    // colour_starts[c] up to colour_starts[c + 1], of which no two share an element.
    ppn_status (*colour)(ppn_objective *self);
    int32_t colour_count;
    const int32_t *colour_starts, *coloured_nodes;

    // Both are along `step`, so write that first.
    double (*collision_bound)(ppn_objective *self); // the share of it that is free, at most 1
    // Lasts until you call any other function. Its slope is NaN unless you have asked for the
    // gradient, and so then is a trial's energy where round-off hides its change.
    ppn_line *(*line)(ppn_objective *self);

    // The results.
    double *step;  // arrives with any values
    ppn_move move; // arrives as PPN_MOVE_SEARCH
    // Arrives false. The validation judges this off the clock: under the paper's model at x, and
    // under the accurate one after the move. If it disagrees, the method goes on by its own steps.
    bool done;
};

// A whole minimiser. Its state lasts as a linear solver's does.
struct ppn_method {
    uint32_t version; // PPN_PART_VERSION
    const char *name;
    const char *summary;
    size_t state_size;
    const ppn_key *keys;
    int32_t key_count;
    bool solves;      // a spec chooses its linear solver and preconditioner
    bool searches;    // and its line search, which is otherwise "armijo"
    bool first_order; // it takes many cheap steps, so a substep waits longer for it to converge
    ppn_status (*step)(void *state, ppn_objective *objective);
    void (*release)(void *state); // may be NULL
    ppn_memory memory;
};

PPN_API const ppn_method *ppn_method_at(int32_t index);      // NULL past the last built-in one
PPN_API const ppn_method *ppn_method_find(const char *name); // NULL if there is none

// ---- Materials ----------------------------------------------------------------------------------

// Of the deformation gradient F, with C = Fᵀ F. At rest they are 3, 3, 1 and 3.
typedef enum ppn_invariant {
    PPN_I1,      // tr C
    PPN_I2,      // (tr² C − tr C²) / 2
    PPN_J,       // det F
    PPN_TRACE_S, // of F = R S with a rotation R: the sum of the principal stretches
    PPN_INVARIANT_COUNT,
} ppn_invariant;

// What a body says of its material.
typedef struct ppn_elasticity {
    double mu, lambda;           // Lamé's parameters, from `young` and `poisson`
    double values[PPN_MAX_KEYS]; // of the material's own keys, in their order
} ppn_elasticity;

// An energy density Ψ in J/m³, and its derivatives by the invariants.
typedef struct ppn_response {
    double energy; // 0 at rest. Infinite or NaN where the material cannot go.
    double first[PPN_INVARIANT_COUNT];
    double second[PPN_INVARIANT_COUNT][PPN_INVARIANT_COUNT]; // only [m][n] with m ≤ n is read
} ppn_response;

// An isotropic, hyperelastic material of solids. It must outlive the simulation.
typedef struct ppn_material {
    uint32_t version; // PPN_PART_VERSION
    const char *name;
    const char *summary;
    const ppn_key *keys; // a body's
    int32_t key_count;
    // The response arrives zeroed. Called from several threads at once.
    void (*respond)(ppn_response *response, const double invariants[PPN_INVARIANT_COUNT],
                    const ppn_elasticity *elasticity);
} ppn_material;

PPN_API const ppn_material *ppn_material_at(int32_t index);      // NULL past the last built-in one
PPN_API const ppn_material *ppn_material_find(const char *name); // NULL if there is none

// ---- Plugins ------------------------------------------------------------------------------------

#define PPN_MAX_PARTS 8 // of one kind in one plugin

typedef struct ppn_parts {
    uint32_t version; // PPN_PART_VERSION
    const ppn_strategy *strategies[PPN_MAX_PARTS];
    const ppn_linear_solver *linear_solvers[PPN_MAX_PARTS];
    const ppn_preconditioner *preconditioners[PPN_MAX_PARTS];
    const ppn_line_search *line_searches[PPN_MAX_PARTS];
    const ppn_material *materials[PPN_MAX_PARTS];
    const ppn_method *methods[PPN_MAX_PARTS];
} ppn_parts;

// A plugin is a shared object that defines one of these symbols, or both.
PPN_API extern const ppn_parts ppn_plugin_parts;
PPN_API extern const ppn_strategy ppn_plugin; // just one strategy

// ---- What a minimisation reports ----------------------------------------------------------------

typedef enum ppn_phase {
    PPN_PHASE_EVALUATE,
    PPN_PHASE_ASSEMBLE,
    PPN_PHASE_PROJECT,
    PPN_PHASE_SOLVE,
    PPN_PHASE_COLLIDE,
    PPN_PHASE_LINE_SEARCH,
    PPN_PHASE_VALIDATE, // validations, but for those that overruled Newton; not part of `seconds`
    PPN_PHASE_COUNT,
} ppn_phase;

PPN_API const char *ppn_phase_name(ppn_phase phase); // as in "line_search"

typedef struct ppn_counts {
    int64_t newton_iterations; // applied steps, of any method
    int64_t cg_iterations;
    int64_t failed_solves;
    int64_t line_search_halvings; // lengths tried after each search's first
    int64_t hessians;
    int64_t projected_hessians;
    int64_t validation_rejections;
    double seconds; // without PPN_PHASE_VALIDATE, the observer and the checks for warnings
    double phase_seconds[PPN_PHASE_COUNT];
    int64_t substeps;            // that were kept; the work of the others counts too
    int64_t gradients, energies; // in elements evaluated, as `hessians` is
    int64_t local_iterations;    // applied steps of a part of the mesh, under the key `local`
} ppn_counts;

PPN_API void ppn_counts_add(ppn_counts *total, const ppn_counts *part);

typedef struct ppn_result {
    ppn_stop stop;
    double energy;
    double residual; // the last |g|∞
    ppn_counts counts;
} ppn_result;

typedef struct ppn_iteration_record {
    int32_t iteration;  // from 1 in each time step
    double energy;      // before the step
    double residual;    // |g|∞
    double step_norm;   // |Δx|∞
    double delta;       // δ at the successful solve; ∞ if the strategy has none
    double step_length; // 0 for a last, unapplied solve
    int64_t hessians;
    int64_t projected_hessians;
    int64_t failed_solves;
    int64_t cg_iterations;
    double seconds; // the time step's, at the end of this iteration
} ppn_iteration_record;

// A view of the global Hessian at one iteration. Using it changes neither the run nor its counts.
typedef struct ppn_inspector ppn_inspector;

typedef struct ppn_observer {
    void *context;
    // After each iteration. Return false to end with PPN_CANCELLED.
    bool (*on_iteration)(void *context, const ppn_iteration_record *record);
    // After the successful solve of each iteration in which a solve failed.
    void (*on_indefinite)(void *context, int32_t iteration, ppn_inspector *inspector);
    // Before the first iteration of each minimisation.
    void (*on_start)(void *context, ppn_inspector *inspector);
} ppn_observer;

typedef enum ppn_spectrum_method {
    PPN_SPECTRUM_AUTO,
    PPN_SPECTRUM_DENSE,  // LAPACK
    PPN_SPECTRUM_SPARSE, // the inertia of shifted factorisations
} ppn_spectrum_method;

PPN_API int64_t ppn_inspect_element_count(const ppn_inspector *inspector);
// Each element's |Se g|∞, and whether the strategy projected it. Either output may be NULL.
PPN_API void ppn_inspect_elements(double *residuals, bool *projected, ppn_inspector *inspector);
// Assembles the matrix that the functions below look at, with just these elements projected.
PPN_API ppn_status ppn_inspect_assemble(ppn_inspector *inspector, const bool *projected);
// That matrix and the gradient, laid out as in ppn_linear_system. They last until the next call.
typedef struct ppn_rows {
    int32_t node_count;
    const int64_t *row_starts;
    const int32_t *columns;
    const double *blocks, *gradient;
} ppn_rows;

PPN_API ppn_status ppn_inspect_rows(ppn_rows *rows, ppn_inspector *inspector);
PPN_API ppn_status ppn_inspect_is_definite(bool *definite, ppn_inspector *inspector);
// counts[i] is the number of eigenvalues below bounds[i].
PPN_API ppn_status ppn_inspect_count_below(int64_t *counts, ppn_inspector *inspector,
                                           const double *bounds, int32_t bound_count,
                                           ppn_spectrum_method method);
// The most negative eigenvalue to 0.1%, or 0 if the matrix is positive definite.
PPN_API ppn_status ppn_inspect_most_negative(double *eigenvalue, ppn_inspector *inspector,
                                             ppn_spectrum_method method);

// ---- Minimising your own energy -----------------------------------------------------------------

#define PPN_MAX_ELEMENT_NODES 12

// Elements of one kind, each a function of `nodes_per_element` distinct nodes of three unknowns.
typedef struct ppn_energy {
    int32_t element_count;
    int32_t nodes_per_element;
    const int32_t *nodes;
    bool convex; // projection may then skip the work
    // Returns the energy at `x`, the element's own n = 3 · nodes_per_element unknowns, and fills
    // those of `gradient` (n) and `hessian` (n × n) that are not NULL; both arrive zeroed. Called
    // from several threads at once.
    double (*evaluate)(double *gradient, double *hessian, const double *x, int32_t element,
                       void *context);
    void *context;
} ppn_energy;

typedef struct ppn_problem {
    int32_t node_count;
    const ppn_energy *energies;
    int32_t energy_count;
    double tolerance; // on |Δx|∞
    int32_t max_iterations;
    // Accurate: ends at a minimum, once the steps shrink and are below the tolerance.
    // Paper: ends at the first step below the tolerance, and drops it.
    ppn_model model;
} ppn_problem;

PPN_API ppn_problem ppn_problem_default(void);

// Minimises from `x` (3 · node_count values) in place. `observer` may be NULL.
PPN_API ppn_status ppn_minimize(ppn_result *result, double *x, const ppn_problem *problem,
                                const ppn_solver_options *options, const ppn_observer *observer,
                                ppn_error *error);

// ---- Describing a simulation --------------------------------------------------------------------

#define PPN_AUTO 0.0 // for the members that name it: the library finds a value that suits

// Carries a point p to rotation · p + translation.
typedef struct ppn_pose {
    double rotation[9];
    double translation[3];
} ppn_pose;

// A scripted motion; none if `at` is NULL. The pose arrives as the identity. `context` must outlive
// the simulation.
typedef struct ppn_motion {
    void (*at)(ppn_pose *pose, double time, void *context);
    void *context;
} ppn_motion;

// Tetrahedra of either orientation, or else triangles. Every vertex must be in use.
typedef struct ppn_mesh {
    int32_t vertex_count;
    int32_t tetrahedron_count;
    int32_t triangle_count;
    const double *vertices;
    const int32_t *tetrahedra;
    const int32_t *triangles;
    // NULL, or for a solid of curved, quadratic cells the six vertices halfway along each
    // tetrahedron's edges. These join its corners 01, 12, 02, 03, 13 and 23, as in VTK.
    const int32_t *middles;
} ppn_mesh;

typedef enum ppn_body_kind {
    PPN_BODY_SOLID,    // needs tetrahedra
    PPN_BODY_CLOTH,    // needs triangles
    PPN_BODY_RIGID,    // tetrahedra, or triangles that enclose a volume
    PPN_BODY_OBSTACLE, // constant geometry, or with a motion or a stiffness a held 1 kg body
} ppn_body_kind;

typedef enum ppn_element {
    // Quadratic if the mesh has middles, or the world is accurate and quasistatic. Else linear.
    PPN_ELEMENT_AUTO,
    PPN_ELEMENT_LINEAR,
    // The library adds the middles that a mesh lacks, and keeps them to itself.
    PPN_ELEMENT_QUADRATIC,
} ppn_element;

typedef enum ppn_bending_model {
    PPN_BENDING_AUTO,     // accurate: shell; paper: dihedral
    PPN_BENDING_SHELL,    // Kirchhoff's thin shell
    PPN_BENDING_DIHEDRAL, // a spring on the angle at each edge
    PPN_BENDING_FLAT,     // a quadratic hinge, which is flat at rest
} ppn_bending_model;

// For `bending_stiffness`, where 0 means none: E t³ / (12 (1 − ν²)) for a shell, and else 1e-6.
#define PPN_AUTO_BENDING (-1.0)

typedef struct ppn_integrator ppn_integrator;

PPN_API const ppn_integrator *ppn_integrator_find(const char *name); // a built-in one, or NULL

typedef struct ppn_body {
    const char *name;
    ppn_body_kind kind;
    ppn_mesh mesh;  // the rest shape, in place
    int32_t group;  // from 0; contact rules are set between groups
    double density; // kg/m³; a cloth weighs density · thickness a square metre
    double young;
    double poisson;
    double thickness;         // cloth
    double bending_stiffness; // cloth, N·m
    double velocity[3];
    double angular_velocity[3]; // rad/s, about the centre of mass
    ppn_motion motion;          // obstacles
    double stiffness;           // that holds an obstacle. PPN_AUTO: raised as far as it needs

    const ppn_material *material; // of a solid. NULL: stable-neo-hookean
    const ppn_setting *settings;  // for its keys that have no member above; a later one wins
    int32_t setting_count;

    // Rayleigh's.
    double mass_damping;      // 1/s; brakes all motion
    double stiffness_damping; // s; brakes only deformation

    ppn_element element;             // of a solid
    ppn_bending_model bending_model; // of a cloth
} ppn_body;

// Holds vertices of a solid or a cloth to their rest positions, carried by `motion`.
typedef struct ppn_pin {
    int32_t body;
    int32_t vertex_count;
    const int32_t *vertices;
    double stiffness;     // N/m a vertex. PPN_AUTO: raised as far as it needs
    double release;       // holds until this time inclusive
    bool start_at_target; // the vertices start where the first step wants them
    ppn_motion motion;
    bool free_axes[3]; // those of x, y and z along which it does not hold
} ppn_pin;

// Pushes on the faces of a body's surface that have all their corners among `vertices`.
typedef struct ppn_load {
    int32_t body;
    int32_t vertex_count;
    const int32_t *vertices;
    // A total in N, of fixed direction. If those faces have under half of the vertices that it
    // names on the surface, it is spread along the edges between these, and without such edges
    // over them.
    double force[3];
    // Pa, on the faces as they turn and stretch. It pushes into a solid or a rigid body, inflates a
    // closed cloth, and pushes an open one along the normal of its first triangle.
    double pressure;
    // May be NULL. Changes the two above, which it is given, for this time. `context` must outlive
    // the simulation.
    void (*at)(double force[3], double *pressure, double time, void *context);
    void *context;
} ppn_load;

// Without a rule, two groups touch without friction. Of two rules for one pair the later wins.
typedef struct ppn_contact_rule {
    int32_t groups[2];
    double friction;
    bool ignore;
} ppn_contact_rule;

typedef enum ppn_barrier {
    PPN_BARRIER_CUBIC,
    PPN_BARRIER_LOG,
    PPN_BARRIER_INVERSE,
    PPN_BARRIER_AUTO, // accurate: inverse; paper: cubic
} ppn_barrier;

typedef enum ppn_step_filter {
    PPN_STEP_FILTER_INTERSECTION, // looks at where a Newton step ends
    PPN_STEP_FILTER_CCD,          // looks along its way
    PPN_STEP_FILTER_AUTO,    // accurate: guarded; paper: the same, but it then keeps to the second
    PPN_STEP_FILTER_GUARDED, // the first, and the second for a time step that would tunnel
} ppn_step_filter;

typedef enum ppn_stepping {
    PPN_STEPPING_AUTO,     // adaptive under the accurate model, if `dt` is at its default
    PPN_STEPPING_FIXED,    // one minimisation a time step
    PPN_STEPPING_ADAPTIVE, // in as many substeps as the error estimate asks for
} ppn_stepping;

typedef struct ppn_world {
    const ppn_body *bodies;
    int32_t body_count;
    const ppn_pin *pins;
    int32_t pin_count;
    const ppn_contact_rule *rules;
    int32_t rule_count;

    bool quasistatic; // no inertia; `dt` only advances the motions
    double dt;
    double gravity[3];
    double tolerance; // on |Δx|∞ / dt in m/s; quasistatic: on |Δx|∞ in m. PPN_AUTO: the model's
    int32_t max_iterations; // in one substep
    uint64_t seed;          // other than 0: moves the initial vertices by 1e-9 of the world's size

    bool contact;
    double contact_stiffness; // PPN_AUTO: the model's
    double contact_distance;  // d̂, where the barrier starts. PPN_AUTO: to suit the bodies
    ppn_barrier barrier;
    ppn_step_filter step_filter;

    const ppn_integrator *integrator; // NULL: the model's. A quasistatic world ignores it.
    const ppn_setting *settings;      // for its keys that have no member above; a later one wins
    int32_t setting_count;

    ppn_model model;
    ppn_stepping stepping;
    double stick_speed; // m/s, below which friction is viscous. PPN_AUTO: the model's

    const ppn_load *loads;
    int32_t load_count;
} ppn_world;

// The defaults are those of a scene file.
PPN_API ppn_body ppn_body_default(void);
PPN_API ppn_pin ppn_pin_default(void);
PPN_API ppn_world ppn_world_default(void);

// ---- Running it ---------------------------------------------------------------------------------

typedef struct ppn_sim ppn_sim;

// Copies what it needs of `world`. Refuses bodies that touch or overlap, by name.
PPN_API ppn_status ppn_sim_create(ppn_sim **sim, const ppn_world *world,
                                  const ppn_solver_options *options, ppn_error *error);
PPN_API void ppn_sim_destroy(ppn_sim *sim);

// One time step of `dt`, with its substeps. Unless it converges, the state stays that of the last
// finished step.
PPN_API ppn_status ppn_sim_step(ppn_result *result, ppn_sim *sim, const ppn_observer *observer,
                                ppn_error *error);

// Takes the whole state, best after a step that converged. Returns its size in bytes; the buffer
// holds it only if that is at most `capacity`. Later versions of the library can restore it.
PPN_API size_t ppn_sim_save(void *buffer, size_t capacity, ppn_sim *sim);
// Gives a saved state to a simulation of the same bodies, pins and `dt`, under any solver. With the
// same world, solver and build, the next steps have the same bits as those that followed the save.
// A damaged or foreign state is refused with PPN_INVALID, and changes nothing. After any other
// failure, restore again or destroy the simulation.
PPN_API ppn_status ppn_sim_restore(ppn_sim *sim, const void *state, size_t size, ppn_error *error);

// Obstacles count in none of these but the contacts.
typedef struct ppn_sim_state {
    int64_t dofs;
    int64_t step; // finished steps
    double time;
    double kinetic_energy;
    double elastic_energy; // 0 in the rest shape, but for flat hinges on a curved cloth
    double momentum[3];
    double centroid[3]; // the plain mean of the vertices
    int64_t contacts;
    double min_distance; // ∞ without contacts
    double contact_stiffness;
} ppn_sim_state;

PPN_API ppn_sim_state ppn_sim_measure(ppn_sim *sim);

// One body's vertices, in the order of its mesh. Either output may be NULL.
PPN_API void ppn_sim_vertices(double *positions, double *velocities, const ppn_sim *sim,
                              int32_t body);

// The node of one of a body's vertices. A rigid body or a held obstacle has that of its centre, and
// the next for its rotation. After its own vertices, a quadratic solid has the middles that it was
// given. −1 past those, and for constant geometry.
PPN_API int32_t ppn_sim_node(const ppn_sim *sim, int32_t body, int32_t vertex);

// Ways in which steps that converged can still be wrong. Later versions may add more.
typedef enum ppn_warning {
    PPN_WARNING_TUNNELLING,             // a surface passed through another
    PPN_WARNING_TARGET_MISSED,          // a pin or an obstacle is far from its script
    PPN_WARNING_CONTACT_AT_REST,        // the barrier deforms a body that nothing touches
    PPN_WARNING_MOTION_BELOW_TOLERANCE, // the stopping rule dropped motion that matters
    PPN_WARNING_VALIDATION_OVERRULED,   // the validation disagreed in a tenth of the iterations
    PPN_WARNING_SPIN_DAMPED,            // a fixed time step braked a soft body's spin
    PPN_WARNING_INVERTED,               // tetrahedra turned inside out
    PPN_WARNING_DT_TOO_LONG,            // a fixed time step damped or skipped motion that matters
    PPN_WARNING_CREEP,                  // a stated stick speed let a body slip that should stick
} ppn_warning;

PPN_API const char *ppn_warning_name(ppn_warning warning); // as in "tunnelling"; NULL past the last

// NULL if the finished steps give no cause for this warning. Else one line with the body, the step,
// the size of the error and the remedy, which lasts until the next call.
PPN_API const char *ppn_sim_warning(ppn_sim *sim, ppn_warning warning);

#ifdef __cplusplus
}
#endif

#endif
