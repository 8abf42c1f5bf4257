// A preconditioner of your own, as a plugin: the diagonal of the matrix (Jacobi).
//
//   cc -shared -fPIC -O2 $(pkg-config --cflags ppn) preconditioner.c -o diagonal.so
//   ppn compare bar --plugin diagonal.so --solver ppn --solver ppn:preconditioner=diagonal
#include <stdlib.h>

#include <ppn.h>

typedef struct Diagonal {
    double *inverses; // one for each unknown
} Diagonal;

// Called before each solve, since projecting changes the matrix. For its other blocks, call
// system->load_rows.
static ppn_status update(void *state, ppn_linear_system *system) {
    Diagonal *diagonal = state;
    const size_t size = 3 * (size_t)system->node_count;
    if (!diagonal->inverses) diagonal->inverses = malloc(size * sizeof(double));
    if (!diagonal->inverses) return PPN_OUT_OF_MEMORY;

    for (size_t i = 0; i < size; i++) {
        const double *block = system->diagonal + 9 * (i / 3);
        const double entry = block[4 * (i % 3)];
        // That proves the matrix indefinite, so the strategy will project more.
        if (!(entry > 0)) system->outcome = PPN_NOT_DEFINITE;
        diagonal->inverses[i] = 1 / entry;
    }
    return PPN_OK;
}

static void apply(void *state, ppn_linear_system *system, double *z, const double *r) {
    const Diagonal *diagonal = state;
    for (size_t i = 0; i < 3 * (size_t)system->node_count; i++) z[i] = diagonal->inverses[i] * r[i];
}

static void release(void *state) {
    const Diagonal *diagonal = state;
    free(diagonal->inverses);
}

static const ppn_preconditioner preconditioner = {
    .version = PPN_PART_VERSION,
    .name = "diagonal",
    .summary = "The inverse of the matrix's diagonal",
    .state_size = sizeof(Diagonal),
    .update = update,
    .apply = apply,
    .release = release,
};

const ppn_parts ppn_plugin_parts = {
    .version = PPN_PART_VERSION,
    .preconditioners = {&preconditioner},
};
