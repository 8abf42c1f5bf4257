// A linear solver of your own, as a plugin: preconditioned conjugate residuals.
//
//   cc -shared -fPIC -O2 $(pkg-config --cflags ppn) linear_solver.c -o cr.so
//   ppn compare bar --plugin cr.so --solver ppn --solver ppn:linear=cr
#include <stdlib.h>
#include <string.h>

#include <ppn.h>

typedef struct Work {
    double *vectors; // six, end to end
} Work;

static double dot(const double *a, const double *b, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; i++) sum += a[i] * b[i];
    return sum;
}

static ppn_status solve(void *state, ppn_linear_system *system) {
    Work *work = state;
    const size_t n = 3 * (size_t)system->node_count;
    if (!work->vectors) work->vectors = malloc(6 * n * sizeof(double));
    if (!work->vectors) return PPN_OUT_OF_MEMORY;
    // z = M⁻¹ r, hz = H z, hp = H p, w = M⁻¹ H p
    double *r = work->vectors, *z = r + n, *hz = z + n, *p = hz + n, *hp = p + n, *w = hp + n;
    for (size_t i = 0; i < n; i++) {
        r[i] = -system->gradient[i];
        system->step[i] = p[i] = hp[i] = 0;
    }
    system->precondition(system, z, r);

    const double tolerance = system->value(system, "cr_tolerance");
    const double goal = tolerance * tolerance * dot(r, r, n);
    const int64_t limit = 10000 + 10 * (int64_t)n;
    for (double before = 1; dot(r, r, n) > goal && system->iterations < limit;) {
        system->multiply(system, hz, z);
        system->iterations++;
        const double curvature = dot(z, hz, n), beta = curvature / before;
        if (!(curvature > 0)) { // the strategy will project more, and call again
            memcpy(system->step, z, n * sizeof *z);
            system->outcome = PPN_NEGATIVE_CURVATURE;
            break;
        }
        for (size_t i = 0; i < n; i++) {
            p[i] = z[i] + beta * p[i];
            hp[i] = hz[i] + beta * hp[i];
        }
        system->precondition(system, w, hp);
        const double alpha = curvature / dot(hp, w, n);
        for (size_t i = 0; i < n; i++) {
            system->step[i] += alpha * p[i];
            r[i] -= alpha * hp[i];
            z[i] -= alpha * w[i];
        }
        before = curvature;
    }
    return PPN_OK;
}

static void release(void *state) {
    const Work *work = state;
    free(work->vectors);
}

static const ppn_key keys[] = {
    {"cr_tolerance", "the relative residual at which it stops", PPN_KEY_NUMBER,
     .default_value = 1e-4, .min = 0, .max = 1, .open_min = true, .open_max = true},
};

static const ppn_linear_solver solver = {
    .version = PPN_PART_VERSION,
    .name = "cr",
    .summary = "Preconditioned conjugate residuals",
    .state_size = sizeof(Work),
    .keys = keys,
    .key_count = sizeof keys / sizeof *keys,
    .preconditioned = true,
    .solve = solve,
    .release = release,
};

const ppn_parts ppn_plugin_parts = {.version = PPN_PART_VERSION, .linear_solvers = {&solver}};
