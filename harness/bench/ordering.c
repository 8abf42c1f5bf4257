// What nested dissection gains in a Cholesky factorisation, against minimum degree alone.
#include "harness/bench/race.h"
#include "harness/bench/subject.h"
#include "solvers/linalg/cholesky.h"

enum { OURS, BY_AMD, ENTRANTS };

typedef struct Entrant {
    Cholesky cholesky;
    ppn_status status;
    bool factored;
} Entrant;

static void factorize(void *context) {
    Entrant *const entrant = context;
    entrant->status = cholesky_factor(&entrant->factored, &entrant->cholesky, 0);
}

static double gigaflops(const Entrant *entrant) {
    return 27e-9 * entrant->cholesky.ordering.work;
}

static ppn_status race_orders(Bench *bench, Entrant entrants[ENTRANTS], const Subject *press,
                              ppn_error *error) {
    Runner runners[ENTRANTS];
    for (int i = 0; i < ENTRANTS; i++) {
        const ppn_status status =
            cholesky_load(&entrants[i].cholesky, &press->sim->newton.system.matrix);
        if (status != PPN_OK) return FAIL(error, status, "CHOLMOD could not analyse the matrix");
        runners[i] = (Runner){.run = factorize, .context = &entrants[i]};
    }
    race(runners, ENTRANTS, bench->quick ? 1 : 2);
    for (int i = 0; i < ENTRANTS; i++)
        if (entrants[i].status != PPN_OK || !entrants[i].factored)
            return FAIL(error, PPN_FAILED, "the matrix of %s has no Cholesky factor",
                        press->label.text);
    const BenchRow row = bench_speedup("nested dissection", "ms", 1e3 * runners[OURS].seconds,
                                       1e3 * runners[BY_AMD].seconds, 2);
    bench_add(bench, row,
              "CHOLMOD's factorisation of the first matrix of %s on one thread, in "
              "its nested dissection (%.2g Gflop) against AMD's order (%.2g Gflop)",
              press->label.text, gigaflops(&entrants[OURS]), gigaflops(&entrants[BY_AMD]));
    return PPN_OK;
}

ppn_status bench_ordering(Bench *bench, ppn_error *error) {
    Entrant entrants[ENTRANTS];
    for (int i = 0; i < ENTRANTS; i++) cholesky_init(&entrants[i].cholesky, FACTOR_LLT);
    entrants[BY_AMD].cholesky.ordering.by_amd = true;
    Subject press;
    ppn_status status =
        subject_open_primed(&press, recipe_for("press", "n", bench->quick ? 2 : 12, 0), error);
    if (status == PPN_OK) status = race_orders(bench, entrants, &press, error);
    subject_close(&press);
    for (int i = 0; i < ENTRANTS; i++) cholesky_free(&entrants[i].cholesky);
    return status;
}
