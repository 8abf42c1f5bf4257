// A thread adds only to the rows that it owns, so there is no lock and each row's sum has one
// order. Hessians are never kept: a projection evaluates its elements again.
#include "solvers/system/assembly.h"

#include "solvers/base/error.h"
#include "solvers/linalg/blas_threads.h"
#include "solvers/system/partial.h"
#include "solvers/system/scatter.h"

enum {
    WAVE_GROUPS = 128,
    TIMED_EVERY = 8, // groups; reading the clock for each would cost a tenth of their time
};

// One thread's pass over one term.
typedef struct Pass {
    System *system;
    const Term *term;
    const int32_t *slots;
    Order order;
    bool project;
    EigenFilter filter;
    Range rows;
    double *samples; // seconds by phase, in the groups that were timed
} Pass;

static void sample(const Pass *pass, double *clock, ppn_phase phase) {
    if (*clock == 0) return;
    const double now = omp_get_wtime();
    pass->samples[phase] += now - *clock;
    *clock = now;
}

static double sample_start(int32_t group) {
    return group % TIMED_EVERY == 0 ? omp_get_wtime() : 0;
}

static void compute(double *out, const Pass *pass, Batch batch, int32_t group) {
    const System *const system = pass->system;
    const Term *const term = pass->term;
    double clock = sample_start(group);
    if (pass->order == ORDER_CORNERS) {
        term_corners((Corner *)out, term, batch, NULL);
        sample(pass, &clock, PPN_PHASE_EVALUATE);
        return;
    }
    if (pass->project && system->eigen == PPN_EIGEN_ANALYTIC && term->kernel->filter_analytic) {
        term->kernel->filter_analytic(out, term, batch, pass->filter);
    } else {
        term->kernel->evaluate(out, term, batch, pass->order);
        sample(pass, &clock, PPN_PHASE_EVALUATE);
        if (!pass->project) return;
        EigenFilterKernel *const filter = system->eigen == PPN_EIGEN_LAPACK
                                              ? filter_lapack
                                              : PICK_KERNEL(system->simd, filter_batched);
        filter(out, batch.count, term->shape, pass->filter);
    }
    sample(pass, &clock, PPN_PHASE_PROJECT);
}

static void scatter(const Pass *pass, const double *values, Batch batch, int32_t group) {
    double clock = sample_start(group);
    PICK_KERNEL(pass->system->simd, scatter)
    (&(Scatter){pass->system, pass->term, pass->slots, pass->order, pass->rows}, values, batch);
    sample(pass, &clock, PPN_PHASE_ASSEMBLE);
}

static bool touches_rows(const Pass *pass, int32_t element) {
    const int32_t *const nodes = term_nodes(pass->term, element);
    for (int a = 0; a < pass->term->shape.nodes; a++)
        if (range_has(pass->rows, nodes[a])) return true;
    return false;
}

// For cheap elements of a well-ordered mesh: a thread evaluates all that touch its rows. Those on a
// border are evaluated twice, and no thread waits for another.
static void pass_by_owner(const Pass *pass) {
    _Alignas(64) double values[GROUP * MAX_PACKED_STRIDE];
    int32_t elements[GROUP], group = 0;
    const bool alone = omp_get_num_threads() == 1;
    for (int32_t e = 0; e < pass->term->count; group++) {
        Batch batch = {elements, 0, pass->system->x};
        for (; e < pass->term->count && batch.count < GROUP; e++)
            if (alone || touches_rows(pass, e)) elements[batch.count++] = e;
        compute(values, pass, batch, group);
        scatter(pass, values, batch, group);
    }
}

// For costly or scattered elements: the team shares a wave of them evenly, then each thread
// collects its rows. A wave takes groups from all over the list, so every thread has rows in it.
static void pass_in_waves(const Pass *pass, const int32_t *list, int32_t count) {
    const int32_t groups = (count + GROUP - 1) / GROUP,
                  waves = (groups + WAVE_GROUPS - 1) / WAVE_GROUPS;
    const bool alone = omp_get_num_threads() == 1; // results then go straight from cache to matrix
    const int stride = alone ? 0 : GROUP * order_stride(pass->order, pass->term->shape.nodes);
    double *const buffer = pass->system->wave.items;
    int32_t elements[GROUP];
    for (int32_t wave = 0; wave < waves; wave++) {
        const int32_t size = (groups - wave + waves - 1) / waves;
        const Range share = team_share(size);
        for (int32_t i = share.begin; i < share.end; i++) {
            const Batch batch = batch_of(elements, list, (Range){(wave + i * waves) * GROUP, count},
                                         pass->system->x);
            compute(buffer + i * stride, pass, batch, i);
            if (alone) scatter(pass, buffer, batch, i);
        }
        team_barrier();
        for (int32_t i = 0; i < size && !alone; i++)
            scatter(pass, buffer + i * stride,
                    batch_of(elements, list, (Range){(wave + i * waves) * GROUP, count}, NULL), i);
        team_barrier();
    }
}

static void pass_terms(Pass pass, Assembly assembly) {
    const Problem *const problem = pass.system->problem;
    pass.filter =
        (EigenFilter){.mirror = pass.system->mirror, .difference = assembly == ASSEMBLE_PENDING};
    for (int t = 0; t < problem->term_count; t++) {
        const Placement *const placement = &pass.system->placements.items[t];
        pass.term = &problem->terms[t];
        pass.slots = placement->slots.items;
        pass.project = assembly != ASSEMBLE_UNPROJECTED && !pass.term->convex;
        if (assembly == ASSEMBLE_PENDING)
            pass_in_waves(&pass, placement->pending.items, (int32_t)placement->pending.count);
        else if (pass.project || t >= problem->fixed_count)
            pass_in_waves(&pass, NULL, pass.term->count);
        else
            pass_by_owner(&pass);
    }
}

static ppn_status reserve_wave(System *system) {
    int nodes = 1;
    for (int t = 0; t < system->problem->term_count; t++)
        if (system->problem->terms[t].shape.nodes > nodes)
            nodes = system->problem->terms[t].shape.nodes;
    return ARRAY_RESIZE(&system->wave,
                        (system->threads > 1 ? WAVE_GROUPS : 1) * GROUP * packed_stride(nodes));
}

static ppn_status assemble(System *system, Order order, Assembly assembly) {
    TRY(reserve_wave(system));
    double samples[PPN_PHASE_COUNT] = {[PPN_PHASE_ASSEMBLE] = 1e-12};
    const int pool = blas_pool_exchange(system->eigen == PPN_EIGEN_LAPACK ? 1 : BLAS_POOL_AS_IT_IS);
#pragma omp parallel reduction(+ : samples) num_threads(system->threads)
    {
        const Range rows = matrix_own_nodes(&system->matrix);
        for (int32_t i = rows.begin; i < rows.end && order != ORDER_HESSIAN; i++)
            system->gradient.items[i] = (Vec3){0, 0, 0};
        for (int32_t i = rows.begin; i < rows.end && order == ORDER_CORNERS; i++)
            system->diagonal.items[i] = (Mat3){0};
        if (order == ORDER_HESSIAN && assembly != ASSEMBLE_PENDING)
            matrix_clear_own(&system->matrix);
        pass_terms((Pass){.system = system, .order = order, .rows = rows, .samples = samples},
                   assembly);
    }
    blas_pool_exchange(pool);
    if (order != ORDER_HESSIAN) system->watch->counts->gradients += system->element_count;
    // The phases are interleaved, so they share the time in the proportions that were sampled.
    // All of an update is the price of projecting.
    const double scale = stopwatch_skip(system->watch) / sum_in_order(samples, PPN_PHASE_COUNT);
    for (int phase = 0; phase < PPN_PHASE_COUNT; phase++)
        stopwatch_charge(system->watch,
                         assembly == ASSEMBLE_PENDING ? PPN_PHASE_PROJECT : (ppn_phase)phase,
                         scale * samples[phase]);
    return PPN_OK;
}

ppn_status assemble_gradient(System *system) {
    return assemble(system, ORDER_GRADIENT, ASSEMBLE_UNPROJECTED);
}

ppn_status assemble_diagonal(System *system) {
    return assemble(system, ORDER_CORNERS, ASSEMBLE_UNPROJECTED);
}

ppn_status assemble_matrix(System *system, Assembly assembly) {
    return assemble(system, ORDER_HESSIAN, assembly);
}
