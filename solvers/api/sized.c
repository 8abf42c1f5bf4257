// The entry points behind the inline functions of ppn.h. They copy between the caller's structs,
// which may be of an earlier version and so shorter, and the library's.
#include <string.h>

#include "solvers/base/error.h"
#include "solvers/newton/minimize.h"
#include "solvers/sim/sim.h"
#include "solvers/sim/world.h"

int32_t ppn_version(void) {
    return PPN_VERSION;
}

// What `from` lacks stays as it is.
static void copy_over(void *to, size_t to_size, const void *from, size_t from_size) {
    if (from) memcpy(to, from, from_size < to_size ? from_size : to_size);
}

// What `from` lacks becomes zero.
static void copy_out(void *to, size_t to_size, const void *from, size_t from_size) {
    memset(to, 0, to_size);
    copy_over(to, to_size, from, from_size);
}

// The counts lie inside a result, so what follows them moves as they grow.
static void export_result(void *to, const ppn_result *result, const ppn_sizes *sizes) {
    const size_t head = offsetof(ppn_result, counts), theirs = head + sizes->counts,
                 ours = head + sizeof result->counts;
    copy_out(to, theirs, result, ours);
    copy_out((char *)to + theirs, sizes->result - theirs, (const char *)result + ours,
             sizeof *result - ours);
}

// A copy for the caller to free, each of whose items starts as `blank`. NULL if there is nothing.
static void *import_array(bool *failed, const void *from, int32_t count, size_t from_size,
                          const void *blank, size_t size) {
    if (!from || count < 1) return NULL;
    char *const items = calloc((size_t)count, size);
    *failed |= !items;
    for (size_t i = 0; items && i < (size_t)count; i++) {
        memcpy(items + i * size, blank, size);
        copy_over(items + i * size, size, (const char *)from + i * from_size, from_size);
    }
    return items;
}

// Members of a later version would go unread.
static ppn_status check_version(const ppn_sizes *sizes, ppn_error *error) {
    if (sizes->version / 100 <= PPN_VERSION / 100) return PPN_OK;
    return FAIL(error, PPN_INVALID,
                "this program was compiled for libppn %u.%u, but runs with %d.%d; install the "
                "newer library",
                sizes->version / 10000, sizes->version / 100 % 100, PPN_VERSION_MAJOR,
                PPN_VERSION_MINOR);
}

static ppn_status import_solver(Solver *solver, const void *given, const ppn_sizes *sizes,
                                ppn_error *error) {
    TRY(check_version(sizes, error));
    ppn_solver_options options = options_default();
    copy_over(&options, sizeof options, given, sizes->solver_options);
    return solver_resolve(solver, &options, sizes->part_version, error);
}

static ppn_observer import_observer(const void *given, const ppn_sizes *sizes) {
    ppn_observer observer = {0};
    copy_over(&observer, sizeof observer, given, sizes->observer);
    return observer;
}

// ---- Defaults and counts ------------------------------------------------------------------------

void ppn_solver_options_default_sized(void *options, size_t size) {
    const ppn_solver_options ours = options_default();
    copy_out(options, size, &ours, sizeof ours);
}

void ppn_problem_default_sized(void *problem, size_t size) {
    const ppn_problem ours = problem_default();
    copy_out(problem, size, &ours, sizeof ours);
}

void ppn_body_default_sized(void *body, size_t size) {
    const ppn_body ours = body_default();
    copy_out(body, size, &ours, sizeof ours);
}

void ppn_pin_default_sized(void *pin, size_t size) {
    const ppn_pin ours = pin_default();
    copy_out(pin, size, &ours, sizeof ours);
}

void ppn_world_default_sized(void *world, size_t size) {
    const ppn_world ours = world_default();
    copy_out(world, size, &ours, sizeof ours);
}

static void counts_add(ppn_counts *total, const ppn_counts *part) {
    total->newton_iterations += part->newton_iterations;
    total->cg_iterations += part->cg_iterations;
    total->failed_solves += part->failed_solves;
    total->line_search_halvings += part->line_search_halvings;
    total->hessians += part->hessians;
    total->projected_hessians += part->projected_hessians;
    total->validation_rejections += part->validation_rejections;
    total->seconds += part->seconds;
    for (int phase = 0; phase < PPN_PHASE_COUNT; phase++)
        total->phase_seconds[phase] += part->phase_seconds[phase];
}

void ppn_counts_add_sized(void *total, const void *part, size_t size) {
    ppn_counts sum = {0}, added = {0};
    copy_over(&sum, sizeof sum, total, size);
    copy_over(&added, sizeof added, part, size);
    counts_add(&sum, &added);
    copy_over(total, size, &sum, sizeof sum);
}

// ---- Minimising ---------------------------------------------------------------------------------

ppn_status ppn_solver_options_check_sized(const void *options, ppn_error *error,
                                          const ppn_sizes *sizes) {
    Solver solver;
    return import_solver(&solver, options, sizes, error);
}

static ppn_status minimize(ppn_result *result, double *x, const void *given, const Solver *solver,
                           const ppn_observer *observer, ppn_error *error, const ppn_sizes *sizes) {
    ppn_problem problem = problem_default();
    copy_over(&problem, sizeof problem, given, sizes->problem);
    bool failed = false;
    ppn_energy *const energies = import_array(&failed, problem.energies, problem.energy_count,
                                              sizes->energy, &(ppn_energy){0}, sizeof *energies);
    problem.energies = energies;
    const ppn_status status = failed
                                  ? solver_out_of_memory(error)
                                  : problem_minimize(result, x, &problem, solver, observer, error);
    free(energies);
    return status;
}

ppn_status ppn_minimize_sized(void *result, double *x, const void *problem, const void *options,
                              const void *observer, ppn_error *error, const ppn_sizes *sizes) {
    const ppn_observer watcher = import_observer(observer, sizes);
    ppn_result ours = {0};
    Solver solver;
    ppn_status status = import_solver(&solver, options, sizes, error);
    if (status == PPN_OK) status = minimize(&ours, x, problem, &solver, &watcher, error, sizes);
    export_result(result, &ours, sizes);
    return status;
}

// ---- Simulating ---------------------------------------------------------------------------------

ppn_status ppn_sim_create_sized(ppn_sim **sim, const void *world, const void *options,
                                ppn_error *error, const ppn_sizes *sizes) {
    *sim = NULL;
    Solver solver;
    TRY(import_solver(&solver, options, sizes, error));
    ppn_world ours = world_default();
    copy_over(&ours, sizeof ours, world, sizes->world);

    const ppn_body body = body_default();
    const ppn_pin pin = pin_default();
    bool failed = false;
    void *const arrays[] = {
        import_array(&failed, ours.bodies, ours.body_count, sizes->body, &body, sizeof body),
        import_array(&failed, ours.pins, ours.pin_count, sizes->pin, &pin, sizeof pin),
        import_array(&failed, ours.rules, ours.rule_count, sizes->contact_rule,
                     &(ppn_contact_rule){.friction = 0}, sizeof *ours.rules),
    };
    ours.bodies = arrays[0];
    ours.pins = arrays[1];
    ours.rules = arrays[2];
    const ppn_status status =
        failed ? solver_out_of_memory(error) : sim_create(sim, &ours, &solver, error);
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    return status;
}

ppn_status ppn_sim_step_sized(void *result, ppn_sim *sim, const void *observer, ppn_error *error,
                              const ppn_sizes *sizes) {
    const ppn_observer watcher = import_observer(observer, sizes);
    ppn_result ours = {0};
    const ppn_status status = sim_step(&ours, sim, &watcher, error);
    export_result(result, &ours, sizes);
    return status;
}

void ppn_sim_measure_sized(void *state, ppn_sim *sim, size_t size) {
    const ppn_sim_state ours = sim_measure(sim);
    copy_out(state, size, &ours, sizeof ours);
}
