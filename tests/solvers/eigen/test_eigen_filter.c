// The eigenvalue filters, on every SIMD path and for every element shape, against LAPACK.
#include "solvers/base/array.h"
#include "solvers/base/random.h"
#include "tests/solvers/common/checks.h"
#include "tests/solvers/common/dense.h"

typedef enum Spectrum {
    GENERIC,
    REPEATED,
    CLUSTERED,
    RANK_ONE,
    ZERO,
    SPREAD,
    NEAR_FLOOR,
    DEFINITE,
    ENORMOUS,
    VANISHING,
    AXIS_ALIGNED,
    SPECTRA, // more than MAX_LANES, and odd: the last batch is never full
} Spectrum;

static double eigenvalue(Spectrum spectrum, int k, double generic) {
    const double sign = copysign(1, generic);
    switch (spectrum) {
    case REPEATED: return 3 * sign;
    case CLUSTERED: return sign * (1 + 1e-13 * k);
    case RANK_ONE: return k == 0 ? -2 : 0;
    case ZERO: return 0;
    case SPREAD: return sign * pow(10, 9 - 5 * k % 21);
    case NEAR_FLOOR: return 1e-8 * generic;
    case DEFINITE: return fabs(generic);
    case ENORMOUS: return 1e200 * generic;
    case VANISHING: return 1e-200 * generic;
    default: return generic;
    }
}

// Springs along the axes leave exact zeros, on which a reflection or a rotation can divide by 0.
static void axis_aligned(Dense *matrix, Shape shape) {
    *matrix = (Dense){.size = 3 * shape.nodes};
    for (int i = 3 * shape.translating; i < matrix->size; i++) matrix->m[i][i] = i % 4 - 2;
    for (int i = 0; i < 3 && shape.translating; i++) {
        matrix->m[i][i] = matrix->m[i + 3][i + 3] = i - 1;
        matrix->m[i][i + 3] = matrix->m[i + 3][i] = 1 - i;
    }
}

static void make_hessian(Dense *matrix, Shape shape, Spectrum spectrum, uint64_t *random) {
    if (spectrum == AXIS_ALIGNED) {
        axis_aligned(matrix, shape);
        return;
    }
    Dense vectors;
    double values[MAX_ELEMENT_SIZE];
    dense_random(matrix, shape, random);
    dense_eigen(values, &vectors, matrix);
    dense_remove_translations(&vectors, shape); // also what round-off mixed into the other modes
    for (int k = 0; k < vectors.size; k++) values[k] = eigenvalue(spectrum, k, values[k]);
    dense_compose(matrix, values, &vectors);
}

typedef struct Case {
    Shape shape;
    EigenFilter filter;
    double given[SPECTRA][MAX_PACKED_STRIDE], expected[SPECTRA][MAX_PACKED_STRIDE];
} Case;

static void make_case(Case *item, Shape shape, EigenFilter filter, uint64_t *random) {
    *item = (Case){.shape = shape, .filter = filter};
    for (Spectrum spectrum = 0; spectrum < SPECTRA; spectrum++) {
        Dense matrix, filtered;
        make_hessian(&matrix, shape, spectrum, random);
        dense_filter(&filtered, &matrix, filter);
        dense_pack(item->given[spectrum], &matrix);
        dense_pack(item->expected[spectrum], &filtered);
    }
}

// Filters the first `count` Hessians. The room behind them holds NaN, which must not leak in.
static void check_kernel(EigenFilterKernel *kernel, const char *name, const Case *item, int count) {
    const int stride = packed_stride(item->shape.nodes), size = packed_size(item->shape.nodes);
    ARRAY(double) batch = {0};
    assert_ok(ARRAY_RESIZE(&batch, round_to_lanes(count) * stride));
    for (size_t i = 0; i < batch.count; i++) batch.items[i] = NAN;
    for (int e = 0; e < count; e++)
        memcpy(batch.items + e * stride, item->given[e], sizeof(double) * (size_t)size);
    kernel(batch.items, count, item->shape, item->filter);
    for (int e = 0; e < count; e++) {
        double scale = EIGEN_FLOOR;
        for (int i = 0; i < size; i++) scale = fmax(scale, fabs(item->given[e][i]));
        for (int i = 0; i < size; i++)
            if (!(fabs(batch.items[e * stride + i] - item->expected[e][i]) <= 1e-11 * scale))
                fail_msg("%s, shape (%d, %d), mirror %d, difference %d, spectrum %d of %d: entry "
                         "%d is %.17g, not %.17g",
                         name, item->shape.nodes, item->shape.translating, item->filter.mirror,
                         item->filter.difference, e, count, i, batch.items[e * stride + i],
                         item->expected[e][i]);
    }
    free(batch.items);
}

static void check_kernels(const Case *item, int count) {
    check_kernel(filter_lapack, "lapack", item, count);
    FOR_EACH_SIMD(simd)
        check_kernel(PICK_KERNEL(simd, filter_batched), ppn_simd_name(simd), item, count);
}

static void every_shape_and_filter_matches_lapack(void **state) {
    (void)state;
    uint64_t random = 1;
    Case item;
    for (int nodes = 1; nodes <= PPN_MAX_ELEMENT_NODES; nodes++)
        for (int translating = 0; translating <= nodes; translating += translating ? 1 : 2)
            for (int bits = 0; bits < 4; bits++) {
                make_case(&item, (Shape){nodes, translating},
                          (EigenFilter){.mirror = bits & 1, .difference = bits & 2}, &random);
                check_kernels(&item, SPECTRA);
            }
}

static void a_batch_may_have_any_count(void **state) {
    (void)state;
    static const Shape SHAPES[] = {{1, 0}, {3, 3}, {4, 4}, {5, 4}};
    uint64_t random = 2;
    Case item;
    for (size_t s = 0; s < COUNT_OF(SHAPES); s++) {
        make_case(&item, SHAPES[s], (EigenFilter){0}, &random);
        for (int count = 0; count < SPECTRA; count++) check_kernels(&item, count);
    }
}

// A few eigenvalues lie around −1 or 0, at every spacing down to round-off, and the rest are
// positive. The lanes of a batch agree, so that the sweeps stop as early as they can.
static void clusters_of_any_width_are_resolved(void **state) {
    (void)state;
    uint64_t random = 4;
    Case item = {.shape = {3, 0}};
    for (int trial = 0; trial < 18 * 16; trial++) {
        const int members = 1 + trial % 4;
        const double centre = trial & 4 ? -1 : 0, width = pow(0.1, floor(trial / 16.0));
        item.filter.mirror = trial & 8;
        for (int e = 0; e < SPECTRA; e++) {
            Dense matrix, vectors, filtered;
            double values[MAX_ELEMENT_SIZE];
            dense_random(&matrix, item.shape, &random);
            dense_eigen(values, &vectors, &matrix);
            for (int k = 0; k < vectors.size; k++) {
                const double generic = random_signed(&random);
                values[k] = 1e9 * (k < members ? centre + width * generic : fabs(generic));
            }
            dense_compose(&matrix, values, &vectors);
            dense_filter(&filtered, &matrix, item.filter);
            dense_pack(item.given[e], &matrix);
            dense_pack(item.expected[e], &filtered);
        }
        check_kernels(&item, SPECTRA);
    }
}

static void a_nan_stays_in_its_own_element(void **state) {
    (void)state;
    uint64_t random = 3;
    Case item;
    make_case(&item, (Shape){4, 4}, (EigenFilter){0}, &random);
    const int stride = packed_stride(4), size = packed_size(4);
    FOR_EACH_SIMD(simd) {
        _Alignas(64) double batch[MAX_LANES * MAX_PACKED_STRIDE] = {0};
        for (int i = 0; i < size; i++) {
            batch[i] = NAN;
            batch[stride + i] = item.given[GENERIC][i];
        }
        PICK_KERNEL(simd, filter_batched)(batch, 2, item.shape, item.filter);
        assert_true(isnan(batch[0]));
        for (int i = 0; i < size; i++)
            assert_near(batch[stride + i], item.expected[GENERIC][i], 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_shape_and_filter_matches_lapack),
        cmocka_unit_test(a_batch_may_have_any_count),
        cmocka_unit_test(clusters_of_any_width_are_resolved),
        cmocka_unit_test(a_nan_stays_in_its_own_element),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
