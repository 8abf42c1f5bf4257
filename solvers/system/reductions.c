#include "solvers/system/reductions.h"

#include "solvers/linalg/vector.h"
#include "solvers/system/partial.h"

// One of SLICES parts of a term, in whole groups.
static Range slice_of(const Term *term, int slice) {
    const Range groups = range_part((term->count + GROUP - 1) / GROUP, slice, SLICES);
    return (Range){groups.begin * GROUP,
                   groups.end * GROUP < term->count ? groups.end * GROUP : term->count};
}

typedef double BatchSum(const Term *term, Batch batch, const Vec3 *d);

static double sum_batches(BatchSum *sum_of, const Term *terms, int count, const Vec3 *x,
                          const Vec3 *d, int threads) {
    double sums[SLICES];
#pragma omp parallel for schedule(static) num_threads(threads)
    for (int slice = 0; slice < SLICES; slice++) {
        double sum = 0;
        int32_t elements[GROUP];
        for (const Term *term = terms; term < terms + count; term++)
            for (Range rest = slice_of(term, slice); rest.begin < rest.end; rest.begin += GROUP)
                sum += sum_of(term, batch_of(elements, NULL, rest, x), d);
        sums[slice] = sum;
    }
    return sum_in_order(sums, SLICES);
}

static double batch_energy(const Term *term, Batch batch, const Vec3 *d) {
    (void)d;
    double energies[GROUP];
    term->kernel->evaluate(energies, term, batch, ORDER_ENERGY);
    return sum_in_order(energies, batch.count);
}

double total_energy(const Term *terms, int count, const Vec3 *x, int threads) {
    return sum_batches(batch_energy, terms, count, x, NULL, threads);
}

double system_energy(const System *system, const Vec3 *x) {
    const Problem *const problem = system->problem;
    system->watch->counts->energies += problem_element_count(problem);
    return total_energy(problem->terms, problem->term_count, x, system->threads);
}

double elements_energy(const Term *term, Range elements, const Vec3 *x) {
    double sum = 0;
    int32_t indices[GROUP];
    for (; elements.begin < elements.end; elements.begin += GROUP)
        sum += batch_energy(term, batch_of(indices, NULL, elements, x), NULL);
    return sum;
}

static double batch_slope(const Term *term, Batch batch, const Vec3 *d) {
    _Alignas(64) double gradients[GROUP * (MAX_ELEMENT_SIZE + MAX_LANES)];
    const int stride = order_stride(ORDER_GRADIENT, term->shape.nodes);
    term->kernel->evaluate(gradients, term, batch, ORDER_GRADIENT);
    double sum = 0;
    for (int i = 0; i < batch.count; i++)
        for (int a = 0; a < term->shape.nodes; a++)
            sum += vec3_dot(vec3_load(gradients + i * stride + 3 * a),
                            node_value(d, term_nodes(term, batch.elements[i])[a]));
    return sum;
}

double total_slope(const System *system, const Vec3 *x, const Vec3 *d) {
    const Problem *const problem = system->problem;
    system->watch->counts->gradients += problem_element_count(problem);
    return sum_batches(batch_slope, problem->terms, problem->term_count, x, d, system->threads);
}

static double batch_curvature(const Term *term, Batch batch, const Vec3 *d) {
    double curvatures[GROUP];
    term_curvatures(curvatures, term, batch, d);
    return sum_in_order(curvatures, batch.count);
}

static double batch_clamped_curvature(const Term *term, Batch batch, const Vec3 *d) {
    double curvatures[GROUP], sum = 0;
    term_curvatures(curvatures, term, batch, d);
    for (int e = 0; e < batch.count; e++) sum += greater(curvatures[e], 0);
    return sum;
}

double total_curvature(const System *system, const Vec3 *x, const Vec3 *d, bool clamped) {
    const Problem *const problem = system->problem;
    return sum_batches(clamped ? batch_clamped_curvature : batch_curvature, problem->terms,
                       problem->term_count, x, d, system->threads);
}

void element_residuals(double *residuals, const System *system) {
    const Vec3 *const gradient = system->gradient.items;
#pragma omp parallel num_threads(system->threads)
    for (int t = 0; t < system->problem->term_count; t++) {
        const Term *const term = &system->problem->terms[t];
        double *const out = residuals + system->placements.items[t].first;
        const Range share = team_share(term->count);
        for (int32_t e = share.begin; e < share.end; e++) {
            double largest = 0;
            for (int a = 0; a < term->shape.nodes; a++)
                largest =
                    greater(largest, vec3_max_norm(node_value(gradient, term_nodes(term, e)[a])));
            out[e] = largest;
        }
    }
}

void element_curvatures(double *curvatures, const System *system, const Vec3 *d) {
#pragma omp parallel num_threads(system->threads)
    for (int t = 0; t < system->problem->term_count; t++) {
        const Term *const term = &system->problem->terms[t];
        double *const out = curvatures + system->placements.items[t].first;
        _Alignas(64) double hessians[GROUP * MAX_PACKED_STRIDE];
        int32_t elements[GROUP];
        for (Range rest = team_share(term->count); rest.begin < rest.end; rest.begin += GROUP) {
            const Batch batch = batch_of(elements, NULL, rest, system->x);
            term->kernel->evaluate(hessians, term, batch, ORDER_HESSIAN);
            for (int i = 0; i < batch.count; i++)
                out[elements[i]] = packed_form(hessians + i * packed_stride(term->shape.nodes), d,
                                               term_nodes(term, elements[i]), term->shape.nodes);
        }
    }
}

double nodes_dot(const System *system, const Vec3 *a, const Vec3 *b) {
    return vector_dot(a, b, system->problem->node_count, system->threads);
}

double nodes_max_norm(const System *system, const Vec3 *v) {
    return vector_max_norm(v, system->problem->node_count, system->threads);
}

bool nodes_descend(const System *system, const Vec3 *step, const Vec3 *gradient) {
    return nodes_dot(system, step, gradient) < 0 || nodes_max_norm(system, gradient) == 0;
}
