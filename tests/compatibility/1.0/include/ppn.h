// libppn: Newton solvers that project element Hessians, and a simulator built on them.
//
// The library never prints, exits, touches a file or keeps global state. Units are SI, matrices are
// row-major, and points are three doubles each. Start every options struct from its `_default`
// function, so that a program keeps working when fields are added.
#ifndef PPN_H
#define PPN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PPN_API __attribute__((visibility("default")))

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
    PPN_LINE_SEARCH_FAILED, // Armijo's rule ran out of halvings
    PPN_STALLED,            // round-off hides any further progress
    PPN_INDEFINITE,         // a solve failed and the strategy had nothing left to try
    PPN_NOT_FINITE,         // the energy or its gradient is NaN or infinite
    PPN_INTERSECTION,       // no step length or contact stiffness keeps the surfaces apart
    PPN_CANCELLED,          // the observer asked to stop
} ppn_stop;

PPN_API const char *ppn_stop_name(ppn_stop stop);        // one word, as in "max_iterations"
PPN_API const char *ppn_stop_description(ppn_stop stop); // a clause for a message

// ---- Solver options -----------------------------------------------------------------------------

typedef enum ppn_linear { PPN_LINEAR_PCG, PPN_LINEAR_LLT } ppn_linear;
typedef enum ppn_filter { PPN_FILTER_CLAMP, PPN_FILTER_MIRROR, PPN_FILTER_TRUST_REGION } ppn_filter;
typedef enum ppn_eigen { PPN_EIGEN_BATCHED, PPN_EIGEN_LAPACK, PPN_EIGEN_ANALYTIC } ppn_eigen;
typedef enum ppn_rank { PPN_RANK_RESIDUAL, PPN_RANK_RANDOM, PPN_RANK_CURVATURE } ppn_rank;
typedef enum ppn_simd { PPN_SIMD_BEST, PPN_SIMD_BASELINE, PPN_SIMD_AVX2, PPN_SIMD_AVX512 } ppn_simd;

typedef struct ppn_strategy ppn_strategy;

typedef struct ppn_solver_options {
    const ppn_strategy *strategy;
    ppn_linear linear;
    ppn_filter filter;
    ppn_eigen eigen;
    bool validate;       // confirm convergence with a fully projected Cholesky solve
    bool warm_start;     // a retry of PCG starts from the failed solve's last iterate
    double cg_tolerance; // on |r| / |r0|
    double alpha;        // ppn: tightens δ, in (0, 1)
    double beta;         // ppn: relaxes δ, in [1, ∞]
    bool carry;          // ppn: project with a finite δ before an iteration's first solve
    ppn_rank rank;       // ppn: what decides which elements go first
    int32_t countdown;   // pdn: fully projected solves after a failure
    int32_t threads;     // 0: OpenMP's default. Results do not depend on it.
    ppn_simd simd;
} ppn_solver_options;

// PPN as the paper runs it.
PPN_API ppn_solver_options ppn_solver_options_default(void);
PPN_API ppn_status ppn_solver_options_check(const ppn_solver_options *options, ppn_error *error);

PPN_API bool ppn_simd_supported(ppn_simd simd);
PPN_API const char *ppn_simd_name(ppn_simd simd); // PPN_SIMD_BEST gives the path it stands for

// ---- Strategies ---------------------------------------------------------------------------------

#define PPN_STRATEGY_VERSION 1

// What a strategy sees of one Newton iteration, and what it can do to the matrix. Everything is
// reached through this struct, so a plugin does not link against the library.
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
};

// A strategy answers "what do I project now?". Its state is `state_size` bytes, zeroed at the start
// of each time step. Any callback may be NULL.
struct ppn_strategy {
    uint32_t version; // PPN_STRATEGY_VERSION
    const char *name;
    const char *summary;
    size_t state_size;
    void (*before_solve)(void *state, ppn_iteration *iteration); // an iteration's first solve
    // If this leaves the matrix as it was, the minimisation ends with PPN_INDEFINITE.
    void (*after_failure)(void *state, ppn_iteration *iteration);
    void (*after_success)(void *state, ppn_iteration *iteration);
};

// A plugin is a shared object that defines this symbol.
PPN_API extern const ppn_strategy ppn_plugin;

PPN_API const ppn_strategy *ppn_strategy_at(int32_t index);      // NULL past the last built-in one
PPN_API const ppn_strategy *ppn_strategy_find(const char *name); // NULL if there is none

// ---- What a minimisation reports ----------------------------------------------------------------

typedef enum ppn_phase {
    PPN_PHASE_EVALUATE,
    PPN_PHASE_ASSEMBLE,
    PPN_PHASE_PROJECT,
    PPN_PHASE_SOLVE,
    PPN_PHASE_COLLIDE,
    PPN_PHASE_LINE_SEARCH,
    PPN_PHASE_VALIDATE, // not part of `seconds`
    PPN_PHASE_COUNT,
} ppn_phase;

PPN_API const char *ppn_phase_name(ppn_phase phase); // as in "line_search"

typedef struct ppn_counts {
    int64_t newton_iterations; // applied steps
    int64_t cg_iterations;
    int64_t failed_solves;
    int64_t line_search_halvings;
    int64_t hessians;
    int64_t projected_hessians;
    int64_t validation_rejections;
    double seconds; // without validation and the observer
    double phase_seconds[PPN_PHASE_COUNT];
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
} ppn_iteration_record;

// A view of the global Hessian at one iteration. Using it changes neither the run nor its counts.
typedef struct ppn_inspector ppn_inspector;

typedef struct ppn_observer {
    void *context;
    // After each iteration. Return false to end with PPN_CANCELLED.
    bool (*on_iteration)(void *context, const ppn_iteration_record *record);
    // After the successful solve of each iteration in which a solve failed.
    void (*on_indefinite)(void *context, int32_t iteration, ppn_inspector *inspector);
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
PPN_API ppn_status ppn_inspect_is_definite(bool *definite, ppn_inspector *inspector);
// counts[i] is the number of eigenvalues below bounds[i].
PPN_API ppn_status ppn_inspect_count_below(int64_t *counts, ppn_inspector *inspector,
                                           const double *bounds, int32_t bound_count,
                                           ppn_spectrum_method method);
// The most negative eigenvalue to 0.1%, or 0 if the matrix is positive definite.
PPN_API ppn_status ppn_inspect_most_negative(double *eigenvalue, ppn_inspector *inspector,
                                             ppn_spectrum_method method);

// ---- Minimising your own energy -----------------------------------------------------------------

#define PPN_MAX_ELEMENT_NODES 8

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
    double tolerance; // stop when |Δx|∞ is below this
    int32_t max_iterations;
} ppn_problem;

PPN_API ppn_problem ppn_problem_default(void);

// Minimises from `x` (3 · node_count values) in place. `observer` may be NULL.
PPN_API ppn_status ppn_minimize(ppn_result *result, double *x, const ppn_problem *problem,
                                const ppn_solver_options *options, const ppn_observer *observer,
                                ppn_error *error);

// ---- Describing a simulation --------------------------------------------------------------------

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
} ppn_mesh;

typedef enum ppn_body_kind {
    PPN_BODY_SOLID,    // needs tetrahedra
    PPN_BODY_CLOTH,    // needs triangles
    PPN_BODY_RIGID,    // tetrahedra, or triangles that enclose a volume
    PPN_BODY_OBSTACLE, // constant geometry, or with a motion a 1 kg rigid body held to it
} ppn_body_kind;

typedef struct ppn_body {
    const char *name;
    ppn_body_kind kind;
    ppn_mesh mesh;  // the rest shape, in place
    int32_t group;  // from 0; contact rules are set between groups
    double density; // kg/m³; a cloth weighs density · thickness a square metre
    double young;
    double poisson;
    double thickness;         // cloth
    double bending_stiffness; // cloth
    double velocity[3];
    double angular_velocity[3]; // rad/s, about the centre of mass
    ppn_motion motion;          // obstacles
} ppn_body;

// Holds vertices of a solid or a cloth to their rest positions, carried by `motion`.
typedef struct ppn_pin {
    int32_t body;
    int32_t vertex_count;
    const int32_t *vertices;
    double stiffness;
    double release;       // holds until this time inclusive
    bool start_at_target; // the vertices start where the first step wants them
    ppn_motion motion;
} ppn_pin;

// Without a rule, two groups touch without friction. Of two rules for one pair the later wins.
typedef struct ppn_contact_rule {
    int32_t groups[2];
    double friction;
    bool ignore;
} ppn_contact_rule;

typedef enum ppn_barrier { PPN_BARRIER_CUBIC, PPN_BARRIER_LOG } ppn_barrier;
typedef enum ppn_step_filter { PPN_STEP_FILTER_INTERSECTION, PPN_STEP_FILTER_CCD } ppn_step_filter;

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
    double tolerance; // on |Δx|∞ / dt in m/s; quasistatic: on |Δx|∞ in m
    int32_t max_iterations;
    uint64_t seed; // other than 0: moves the initial vertices by 1e-9 of the world's size

    bool contact;
    double contact_stiffness;
    double contact_distance; // d̂, where the barrier starts
    ppn_barrier barrier;
    ppn_step_filter step_filter;
} ppn_world;

PPN_API ppn_body ppn_body_default(void);
PPN_API ppn_pin ppn_pin_default(void);
PPN_API ppn_world ppn_world_default(void);

// ---- Running it ---------------------------------------------------------------------------------

typedef struct ppn_sim ppn_sim;

// Copies what it needs of `world`. Refuses bodies that touch or overlap, by name.
PPN_API ppn_status ppn_sim_create(ppn_sim **sim, const ppn_world *world,
                                  const ppn_solver_options *options, ppn_error *error);
PPN_API void ppn_sim_destroy(ppn_sim *sim);

// One time step. Unless it converges, the state stays that of the last finished step.
PPN_API ppn_status ppn_sim_step(ppn_result *result, ppn_sim *sim, const ppn_observer *observer,
                                ppn_error *error);

// Obstacles count in none of these but the contacts.
typedef struct ppn_sim_state {
    int64_t dofs;
    int64_t step; // finished steps
    double time;
    double kinetic_energy;
    double elastic_energy; // 0 in the rest shape, but for the bending of a curved cloth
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

#ifdef __cplusplus
}
#endif

#endif
