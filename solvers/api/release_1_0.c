// The symbols that programs compiled against release 1.0 call. Its header passed no sizes, so they
// are supplied here.

// Today's header has inline functions of these names, which must make way.
#define ppn_solver_options_default inline_solver_options_default
#define ppn_solver_options_check inline_solver_options_check
#define ppn_counts_add inline_counts_add
#define ppn_problem_default inline_problem_default
#define ppn_minimize inline_minimize
#define ppn_body_default inline_body_default
#define ppn_pin_default inline_pin_default
#define ppn_world_default inline_world_default
#define ppn_sim_create inline_sim_create
#define ppn_sim_step inline_sim_step
#define ppn_sim_measure inline_sim_measure
#include "ppn.h"
#undef ppn_solver_options_default
#undef ppn_solver_options_check
#undef ppn_counts_add
#undef ppn_problem_default
#undef ppn_minimize
#undef ppn_body_default
#undef ppn_pin_default
#undef ppn_world_default
#undef ppn_sim_create
#undef ppn_sim_step
#undef ppn_sim_measure

// The size of a struct when `last` was its last member.
#define SIZE_UP_TO(Type, last)                                                                     \
    ((offsetof(Type, last) + sizeof((Type *)0)->last + _Alignof(Type) - 1) / _Alignof(Type) *      \
     _Alignof(Type))

static const ppn_sizes SIZES = {
    .version = 10000,
    .part_version = 1,
    .solver_options = SIZE_UP_TO(ppn_solver_options, simd),
    .counts = SIZE_UP_TO(ppn_counts, phase_seconds),
    .result = offsetof(ppn_result, counts) + SIZE_UP_TO(ppn_counts, phase_seconds),
    .observer = SIZE_UP_TO(ppn_observer, on_indefinite),
    .energy = SIZE_UP_TO(ppn_energy, context),
    .problem = SIZE_UP_TO(ppn_problem, max_iterations),
    .body = SIZE_UP_TO(ppn_body, motion),
    .pin = SIZE_UP_TO(ppn_pin, motion),
    .contact_rule = SIZE_UP_TO(ppn_contact_rule, ignore),
    .world = SIZE_UP_TO(ppn_world, step_filter),
};

// These are all too large for registers, so bytes of the same size are returned in the same way.
#define OLD_STRUCT(name, last)                                                                     \
    struct old_##name {                                                                            \
        _Alignas(ppn_##name) unsigned char bytes[SIZE_UP_TO(ppn_##name, last)];                    \
    }

#define OLD_DEFAULT(name, last)                                                                    \
    OLD_STRUCT(name, last);                                                                        \
    PPN_API struct old_##name ppn_##name##_default(void) {                                         \
        struct old_##name value;                                                                   \
        ppn_##name##_default_sized(&value, sizeof value);                                          \
        return value;                                                                              \
    }

OLD_DEFAULT(solver_options, simd)
OLD_DEFAULT(problem, max_iterations)
OLD_DEFAULT(body, motion)
OLD_DEFAULT(pin, motion)
OLD_DEFAULT(world, step_filter)

OLD_STRUCT(sim_state, contact_stiffness);

PPN_API struct old_sim_state ppn_sim_measure(ppn_sim *sim) {
    struct old_sim_state state;
    ppn_sim_measure_sized(&state, sim, sizeof state);
    return state;
}

PPN_API void ppn_counts_add(void *total, const void *part) {
    ppn_counts_add_sized(total, part, SIZES.counts);
}

PPN_API ppn_status ppn_solver_options_check(const void *options, ppn_error *error) {
    return ppn_solver_options_check_sized(options, error, &SIZES);
}

PPN_API ppn_status ppn_minimize(void *result, double *x, const void *problem, const void *options,
                                const void *observer, ppn_error *error) {
    return ppn_minimize_sized(result, x, problem, options, observer, error, &SIZES);
}

PPN_API ppn_status ppn_sim_create(ppn_sim **sim, const void *world, const void *options,
                                  ppn_error *error) {
    return ppn_sim_create_sized(sim, world, options, error, &SIZES);
}

PPN_API ppn_status ppn_sim_step(void *result, ppn_sim *sim, const void *observer,
                                ppn_error *error) {
    return ppn_sim_step_sized(result, sim, observer, error, &SIZES);
}
