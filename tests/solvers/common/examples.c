#include "tests/solvers/common/examples.h"

#include "solvers/base/vec3.h"

#define SPRING_STIFFNESS 20

static double diagonal_form(double *gradient, double *hessian, const double *x,
                            const double *diagonal, int size) {
    double energy = 0;
    for (int i = 0; i < size; i++) {
        energy += 0.5 * diagonal[i] * x[i] * x[i];
        if (gradient) gradient[i] = diagonal[i] * x[i];
        if (hessian) hessian[i * size + i] = diagonal[i];
    }
    return energy;
}

static double a_or_b(double *gradient, double *hessian, const double *x, int32_t element,
                     void *context) {
    static const double DIAGONALS[2][3] = {{-1, 2, 1}, {2, 2, 1}};
    const Paper *const paper = context;
    const double energy = paper->scale * diagonal_form(gradient, hessian, x, DIAGONALS[element], 3);
    if (element == 1) return energy;
    if (gradient) gradient[0] += paper->gradient_error;
    if (hessian) hessian[0] += paper->hessian_error;
    return energy + paper->offset;
}

static double c(double *gradient, double *hessian, const double *x, int32_t element,
                void *context) {
    (void)element;
    return ((const Paper *)context)->scale *
           diagonal_form(gradient, hessian, x, (const double[]){-10, 1, 1, 1, 1, 1}, 6);
}

ppn_problem paper_ab(Paper *paper) {
    static const int32_t NODES[] = {0, 0, 1};
    *paper = (Paper){
        .scale = 1,
        .energies = {{2, 1, NODES, false, a_or_b, paper}, {1, 2, NODES + 1, false, c, paper}}};
    ppn_problem problem = ppn_problem_default();
    problem.model = PPN_MODEL_PAPER;
    problem.energies = paper->energies;
    problem.node_count = problem.energy_count = 1;
    return problem;
}

ppn_problem paper_abc(Paper *paper) {
    ppn_problem problem = paper_ab(paper);
    problem.node_count = problem.energy_count = 2;
    return problem;
}

static Vec3 place(int node) {
    return (Vec3){cos(0.5 * node), sin(0.5 * node), 0.3 * node};
}

double helix_minimum(int unknown) {
    return vec3_at(place(unknown / 3), unknown % 3);
}

static double tie(double *gradient, double *hessian, const double *x, int32_t element,
                  void *context) {
    (void)context;
    double offset[3];
    vec3_store(offset, vec3_sub(vec3_load(x), place(element)));
    return diagonal_form(gradient, hessian, offset, (const double[]){1, 1, 1}, 3);
}

// k/2 (|d| − rest)², with d from the first node to the second.
static double spring(double *gradient, double *hessian, const double *x, int32_t element,
                     void *context) {
    (void)context;
    const Vec3 d = vec3_sub(vec3_load(x + 3), vec3_load(x));
    const double length = vec3_norm(d);
    const double rest = vec3_norm(vec3_sub(place(element + 1), place(element)));
    const double tension = SPRING_STIFFNESS * (1 - rest / length);
    const Mat3 block = mat3_add_scaled(
        mat3_diagonal(tension), (SPRING_STIFFNESS - tension) / vec3_squared(d), mat3_outer(d, d));
    for (int i = 0; i < 6; i++) {
        if (gradient) gradient[i] = (i < 3 ? -tension : tension) * vec3_at(d, i % 3);
        for (int j = 0; j < 6 && hessian; j++)
            hessian[6 * i + j] = (i / 3 == j / 3 ? 1 : -1) * block.m[i % 3][j % 3];
    }
    return 0.5 * SPRING_STIFFNESS * (length - rest) * (length - rest);
}

ppn_problem helix_problem(Helix *helix, double x[HELIX_SIZE]) {
    for (int32_t i = 0; i < HELIX_NODES; i++) {
        const double squeeze = 0.7 * exp(-(i - 10) * (i - 10) / 20.0);
        vec3_store(x + 3 * i, vec3_add_scaled(place(i), squeeze, vec3_sub(place(10), place(i))));
        helix->nodes[i] = i;
    }
    for (int32_t i = 0; i < 2 * (HELIX_NODES - 1); i++) helix->ends[i] = (i + 1) / 2;
    helix->energies[0] = (ppn_energy){HELIX_NODES, 1, helix->nodes, true, tie, NULL};
    helix->energies[1] = (ppn_energy){HELIX_NODES - 1, 2, helix->ends, false, spring, NULL};
    return (ppn_problem){HELIX_NODES, helix->energies, 2, 1e-8, 200};
}
