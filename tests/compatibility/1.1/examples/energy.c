// Minimising an energy of your own: a ring of springs, whose nodes are also drawn to a wider
// circle. It starts crumpled, where the compressed springs make the Hessian indefinite.
//
//   cc energy.c $(pkg-config --cflags --libs ppn) -lm -o energy && ./energy pdn
#include <math.h>
#include <stdio.h>

#include <ppn.h>

enum { NODES = 24 };

static const double turn = 6.283185307179586, stiffness = 100, rest_radius = 1, anchor_radius = 2;

// k/2 (|b − a| − L)²
static double spring(double *gradient, double *hessian, const double *x, int32_t element,
                     void *context) {
    (void)element;
    const double rest_length = *(const double *)context;
    const double d[3] = {x[3] - x[0], x[4] - x[1], x[5] - x[2]};
    const double length = sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
    const double strain = 1 - rest_length / length;
    for (int i = 0; i < 6; i++) {
        if (gradient) gradient[i] = (i < 3 ? -stiffness : stiffness) * strain * d[i % 3];
        for (int j = 0; hessian && j < 6; j++) {
            const double along = d[i % 3] * d[j % 3] / (length * length);
            const double across = (i % 3 == j % 3) - along;
            hessian[6 * i + j] = (i / 3 == j / 3 ? 1 : -1) * stiffness * (along + strain * across);
        }
    }
    return stiffness / 2 * (length - rest_length) * (length - rest_length);
}

// ½ |x − anchor|²
static double tether(double *gradient, double *hessian, const double *x, int32_t element,
                     void *context) {
    (void)context;
    const double angle = turn * element / NODES;
    const double anchor[3] = {anchor_radius * cos(angle), anchor_radius * sin(angle), 0};
    double energy = 0;
    for (int i = 0; i < 3; i++) {
        energy += (x[i] - anchor[i]) * (x[i] - anchor[i]) / 2;
        if (gradient) gradient[i] = x[i] - anchor[i];
        if (hessian) hessian[3 * i + i] = 1;
    }
    return energy;
}

int main(int argc, char **argv) {
    double x[NODES][3], rest_length = 2 * rest_radius * sin(turn / 2 / NODES);
    int32_t nodes[NODES], pairs[NODES][2];
    for (int32_t i = 0; i < NODES; i++) {
        x[i][0] = 0.3 * cos(turn * i / NODES);
        x[i][1] = 0.3 * sin(turn * i / NODES);
        x[i][2] = 0.05 * sin(7.0 * i);
        nodes[i] = pairs[i][0] = i;
        pairs[i][1] = (i + 1) % NODES;
    }
    const ppn_energy energies[] = {
        {NODES, 2, &pairs[0][0], .evaluate = spring, .context = &rest_length},
        {NODES, 1, nodes, .convex = true, .evaluate = tether},
    };
    ppn_problem problem = ppn_problem_default();
    problem.node_count = NODES;
    problem.energies = energies;
    problem.energy_count = 2;
    problem.tolerance = 1e-7;

    ppn_solver_options options = ppn_solver_options_default();
    options.threads = 1;
    if (argc > 1) options.strategy = ppn_strategy_find(argv[1]);
    ppn_result result;
    ppn_error error;
    if (ppn_minimize(&result, &x[0][0], &problem, &options, NULL, &error) != PPN_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    printf("%s after %lld iterations, with %lld of %lld Hessians projected; radius %.6f\n",
           ppn_stop_name(result.stop), (long long)result.counts.newton_iterations,
           (long long)result.counts.projected_hessians, (long long)result.counts.hessians,
           hypot(x[0][0], x[0][1]));
    return result.stop == PPN_CONVERGED ? 0 : 1;
}
